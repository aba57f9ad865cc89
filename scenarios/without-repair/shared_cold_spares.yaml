# While spares last, n units in use fail as a Poisson stream of rate n * rate. The group is up as
# long as there have been no more failures than spares.
title: Five modules share two cold spares
model: system
parameters:
  n: 5
  rate: 1e-4 /h
  expected: n * rate * 4000
parts:
  module: {count: n + 2, need: n, standby: cold, life: {law: exponential, rate: rate}}
measure:
  - {name: reliability(4000), claim: exp(-expected) * (1 + expected + expected^2 / 2)}
  - {name: mttf, claim: 3 / (n * rate)}
