# Calls that find every line taken are lost. Erlang's formula B holds for any law of the call's
# length: only its mean counts.
title: Five telephone lines
model: queue
time_unit: min
parameters: {calls: 0.75 /min, length: 4 min, load: calls * length}
sources:
  callers: {every: {law: exponential, rate: calls}, to: lines}
stations:
  lines: {servers: 5, places: 0, service: {law: lognormal, mean: length, sd: 3 min}}
measure:
  - name: lines.loss
    claim: load^5 / 120 / (1 + load + load^2 / 2 + load^3 / 6 + load^4 / 24 + load^5 / 120)
  - lines.busy_servers
