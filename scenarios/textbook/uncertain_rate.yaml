# The rate is known only within a factor of 3, and the repair time within a factor of 2. The data
# are made up.
title: Two pumps whose rate is uncertain
model: system
parameters:
  lam: {law: lognormal, median: 2e-3 /h, error_factor: 3, description: From a handbook.}
  fix: {law: uniform, min: 1 d, max: 2 d}
parts:
  pump: {count: 2, need: 1, life: {law: exponential, rate: lam}, repair: {law: exponential, mean: fix}}
measure:
  - unavailability
  - {name: hours_down_a_year, is: unavailability * (1 y)}
run: {precision: 5%}
