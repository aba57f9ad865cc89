# Step 3 of docs/model-a-plant.md. All data are made up.
title: A pumping station with its costs
model: system
parameters: {spares: 0}
parts:
  pump:
    count: 3
    need: 2
    standby: cold
    crew: fitters
    modes:
      clogs: {life: {law: exponential, mean: 2 mo}, repair: {law: lognormal, mean: 4 h, sd: 2 h}}
      wears:
        life: {law: weibull, shape: 2.5, mean: 1 y}
        repair: {law: lognormal, mean: 16 h, sd: 8 h}
        stock: impellers
        cost: {failure: 1500}
  mains: {life: {law: exponential, mean: 3 mo}, repair: {law: exponential, mean: 3 h}}
  diesel:
    life: {law: exponential, mean: 500 h}
    repair: {law: exponential, mean: 1 d}
    fails_to_start: 3%
    crew: fitters
crews:
  fitters: {size: 1, travel: {law: uniform, min: 1 h, max: 5 h}, cost: 90 /h}
stocks:
  impellers:
    spares: spares
    resupply: {law: lognormal, mean: 3 w, sd: 1 w}
    cost: {order: 6000, holding: 3000 /y}
blocks:
  power: {standby: [mains, diesel], switch: {back: true}}
system: {series: [power, pump]}
cost: {down: 400 /h}
measure: [cost_rate]
size:
  vary: {spares: {from: 0, to: 3}}
  minimize: cost_rate
run: {precision: 1.5%}
