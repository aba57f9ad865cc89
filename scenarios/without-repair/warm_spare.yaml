# A warm spare ages k times as fast as the unit in use: 0 is cold and 1 is hot. The short rule for
# the unreliability holds only while rate * t is small. At 0.05 it is already 4% too high, so its
# claim needs a tolerance.
title: One warm spare
model: system
parameters:
  rate: 1e-3 /h
  k: 0.25
parts:
  radio: {count: 2, need: 1, standby: k, life: {law: exponential, rate: rate}}
measure:
  - {name: mttf, claim: (2 + k) / ((1 + k) * rate)}
  - {name: reliability(1000), claim: exp(-rate * 1000) * (1 + (1 - exp(-k * rate * 1000)) / k)}
  - {name: unreliability(50), claim: (1 + k) * (rate * 50)^2 / 2, tolerance: 5%}
run: {precision: 5%}
