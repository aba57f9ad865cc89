# The three basic structures. In series the reliabilities multiply, in parallel the unreliabilities,
# and k of n like units is a binomial tail. A block is measured as NAME.measure.
title: Series, parallel and two out of three
model: system
parameters:
  t: 500 h
  rate: 4e-4 /h
  p: exp(-rate * t)                  # one exponential unit lasts to t
  w: exp(-(t / 1500)^2)              # and the Weibull one
parts:
  supply: {life: {law: exponential, rate: rate}}
  battery: {life: {law: weibull, shape: 2, scale: 1500 h}}
  sensor: {count: 3, need: 2, life: {law: exponential, rate: rate}}
blocks:
  power: {parallel: [supply, battery]}
system: {series: [power, sensor]}
measure:
  - {name: power.reliability(t), claim: 1 - (1 - p) * (1 - w)}
  - {name: sensor.reliability(t), claim: 3 * p^2 * (1 - p) + p^3}
  - {name: reliability(t), claim: (1 - (1 - p) * (1 - w)) * (3 * p^2 - 2 * p^3)}
