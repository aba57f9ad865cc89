# Failed items go to a shop with one bench, and from there back to the shelf. The shop is a queue
# M/M/1 of load r, and the shelf is empty while it holds s items or more.
title: A shelf fed by a repair shop
model: system
time_unit: d
parameters: {r: 0.6, s: 4}
stocks:
  shelf:
    spares: s
    demand: {law: exponential, rate: r / 5}
    resupply: {law: exponential, mean: 5}
    channels: 1
measure:
  - {name: shelf.fill_rate, claim: 1 - r^s}
  - {name: shelf.backorders, claim: r^(s + 1) / (1 - r)}
run: {precision: 3%}
