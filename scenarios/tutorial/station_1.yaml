# Step 1 of docs/model-a-plant.md. All data are made up.
title: A pumping station
model: system
parts:
  pump:
    count: 3
    need: 2
    standby: cold
    life: {law: exponential, mean: 6 mo}
    repair: {law: exponential, mean: 12 h}
  mains: {life: {law: exponential, mean: 3 mo}, repair: {law: exponential, mean: 3 h}}
  diesel:
    life: {law: exponential, mean: 500 h}
    repair: {law: exponential, mean: 1 d}
    fails_to_start: 3%
blocks:
  power: {standby: [mains, diesel], switch: {back: true}}
system: {series: [power, pump]}
measure: [unavailability]
run: {precision: 3%}
