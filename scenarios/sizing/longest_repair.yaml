# A real parameter: how slow may the repair of a hot pair be? With two repairers the unavailability
# is (mttr / (2000 + mttr))^2, so the answer is 2000 / 99 = 20.2 h.
title: The longest repair time that gives four nines
model: system
parameters: {mttr: 8 h}
parts:
  server: {count: 2, need: 1, life: {law: exponential, mean: 2000 h}, repair: {law: exponential, mean: mttr}}
size:
  vary: {mttr: {from: 10 min, to: 30 d, real: true}}
  require: [availability >= 99.99%]
  maximize: mttr
measure:
  - {name: unavailability, claim: 1e-4}
run: {precision: 5%}
