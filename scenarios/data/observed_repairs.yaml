# The life is the line that `relsim fit scenarios/data/pump_lives.csv` ends with. The repair times
# are drawn from a log, whose mean is 72 min.
title: A pump, from its records
model: system
parts:
  pump:
    life: {law: rayleigh, sigma: 7445.44 h}
    repair: {law: empirical, file: repair_times.csv}
parameters: {mean_life: 7445.44 * sqrt(2) * gamma(1.5)}
measure:
  - {name: unavailability, claim: 1.2 / (mean_life + 1.2)}
