# Hot spares age while they wait, so each adds less than the one before: the mean life of n units is
# a harmonic sum. Four units last only about twice as long as one.
title: Four hot units, of which one is needed
model: system
parameters:
  rate: 1e-3 /h
parts:
  lamp: {count: 4, need: 1, life: {law: exponential, rate: rate}}
measure:
  - {name: mttf, claim: (1 + 1/2 + 1/3 + 1/4) / rate}
  - {name: reliability(2000), claim: 1 - (1 - exp(-rate * 2000))^4}
