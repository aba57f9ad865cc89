# G/G/2 has no exact value. The simulation answers, and Allen and Cunneen's rule is shown beside it
# as an approximation.
title: Two cranes, general laws
model: queue
sources:
  ships: {every: {law: weibull, shape: 1.5, mean: 4 h}, to: cranes}
stations:
  cranes: {servers: 2, service: {law: lognormal, mean: 6 h, sd: 3 h}}
measure:
  - cranes.wait
  - {name: cranes.utilization, claim: 6 / (2 * 4)}
