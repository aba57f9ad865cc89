# Each press fails whether busy or not; its piece stays on it and is finished after the repair.
# The exact values come from a Markov chain that is generated from this file.
title: Two presses that break down
model: queue
time_unit: min
sources:
  blanks: {every: {law: exponential, rate: 1.5}, to: presses}
stations:
  presses:
    servers: 2
    places: 5
    service: {law: erlang, shape: 2, mean: 1}
    breakdown: {life: {law: exponential, mean: 1 h}, repair: {law: exponential, mean: 6 min}}
measure: [presses.loss, presses.throughput, presses.sojourn]
