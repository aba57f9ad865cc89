# When one machine fails the whole line stands, and the others do not wear meanwhile. The ratios of
# repair time to life then add, for any laws. The product of the three availabilities, 0.792, is
# too low.
title: A line in which nothing ages during a repair
model: system
while_down: stop
parts:
  press: {life: {law: exponential, mean: 40}, repair: {law: exponential, mean: 4}}
  lathe: {life: {law: weibull, shape: 2, mean: 60}, repair: {law: constant, value: 3}}
  oven: {life: {law: exponential, mean: 75}, repair: {law: uniform, min: 5, max: 9}}
measure:
  - {name: availability, claim: 1 / (1 + 4/40 + 3/60 + 7/75)}
  - {name: mean_up_time, claim: 1 / (1/40 + 1/60 + 1/75)}
