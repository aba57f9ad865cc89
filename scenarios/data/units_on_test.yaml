# A design passes if no unit fails in 30 days. How many units must go on test, so that a poor
# design, with a scale of only 4000 h, passes at most one time in ten?
title: How many units must go on test
model: life_test
parameters: {n: 1}
units: n
life: {law: weibull, shape: 1.5, scale: 4000 h}
stop: {time: 30 d}
size:
  vary: {n: {from: 1, to: 10000}}
  require: [no_failure <= 10%]
measure:
  - {name: no_failure, claim: exp(-n * (720 / 4000)^1.5)}
  - {name: failures, claim: n * (1 - exp(-(720 / 4000)^1.5))}
