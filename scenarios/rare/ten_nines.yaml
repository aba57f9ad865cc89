# The array is lost only if four disks are out at once.
title: Six disks, three of them spare
model: system
parts:
  disk:
    count: 6
    need: 3
    life: {law: exponential, mean: 16000 h}
    repair: {law: exponential, mean: 12 h}
    crew: operator
crews:
  operator: {size: 1}
measure: [availability, mttf, unreliability(1 y)]
run: {precision: 5%}
