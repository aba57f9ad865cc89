# A memory of two cells from which a clock takes one word at each tick. Just before a tick it holds
# X' = min(2, max(X - 1, 0) + A) words, where A is Poisson with mean r. Then loss = 1 - (1 - P0) / r.
title: A buffer read by a clock
model: queue
time_unit: us
parameters:
  r: 0.7
  p0: exp(-2 * r) / (1 - r * exp(-r))
sources:
  words: {every: {law: exponential, rate: r}, to: memory}
stations:
  memory: {clock: 1 us, places: 2, cell: 4 B}
measure:
  - {name: memory.loss, claim: 1 - (1 - p0) / r}
  - {name: memory.utilization, claim: 1 - p0}
  - memory.wait
