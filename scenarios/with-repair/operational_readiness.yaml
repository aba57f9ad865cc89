# Will it be up when called, and stay up for the next t? That is A * exp(-L t) only for an
# exponential life. In general it is the integral of the reliability beyond t, over MTTF + MTTR: at
# a random moment a unit is already used, which costs the one that wears out.
title: Ready at a random moment, and for the next 40 hours
model: system
parameters:
  t: 40 h
parts:
  radar: {life: {law: exponential, mean: 200}, repair: {law: constant, value: 10}}
  engine: {life: {law: uniform, min: 100, max: 300}, repair: {law: constant, value: 10}}
measure:
  - {name: radar.interval_reliability(t), claim: 200 / 210 * exp(-t / 200)}
  - {name: engine.interval_reliability(t), claim: (200 - t) / 210}
