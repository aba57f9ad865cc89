# On average three spares are on order, and the shelf holds eighteen.
title: A shelf that almost never runs out
model: system
stocks:
  shelf:
    spares: 18
    demand: {law: exponential, mean: 10 d}
    resupply: {law: lognormal, mean: 30 d, sd: 10 d}
measure: [shelf.fill_rate]
run: {precision: 10%}
