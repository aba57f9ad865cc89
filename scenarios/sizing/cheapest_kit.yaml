# Each part type has a stock of its own, so the reliability is a product and the cost a sum. The
# optimum is then proven, and comes with the curve of cost against reliability.
title: A year's spares for a remote station
model: system
parameters: {supplies: 0, fans: 0, radios: 0, disks: 0, target: 95%}
parts:
  supply: {count: 2, life: {law: exponential, mean: 30000 h}, stock: supply_kit}
  fan: {count: 6, life: {law: exponential, mean: 25000 h}, stock: fan_kit}
  radio: {life: {law: exponential, mean: 20000 h}, stock: radio_kit}
  disk: {count: 4, life: {law: exponential, mean: 50000 h}, stock: disk_kit}
stocks:
  supply_kit: {spares: supplies}
  fan_kit: {spares: fans}
  radio_kit: {spares: radios}
  disk_kit: {spares: disks}
size:
  vary:
    supplies: {from: 0, to: 30}
    fans: {from: 0, to: 30}
    radios: {from: 0, to: 30}
    disks: {from: 0, to: 30}
  require: [reliability(1 y) >= target]
  minimize: 180 * supplies + 25 * fans + 900 * radios + 120 * disks
measure: [reliability(1 y)]
run: {precision: 5%}
