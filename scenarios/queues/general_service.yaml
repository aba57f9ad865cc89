# M/G/1 with one place. A departure leaves it empty if nobody came during that service, which for
# a uniform time from 0 to 2 has the probability P0 below.
title: One place to wait, any service law
model: queue
parameters:
  r: 0.8
  p0: (1 - exp(-2 * r)) / (2 * r)
sources:
  lorries: {every: {law: exponential, rate: r}, to: ramp}
stations:
  ramp: {places: 1, service: {law: uniform, min: 0, max: 2}}
measure:
  - {name: ramp.loss, claim: 1 - 1 / (p0 + r)}
