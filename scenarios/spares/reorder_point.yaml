# Two are ordered whenever shelf + on order - waiting falls to 1, so that sum is 2 or 3, each half
# the time. One lead time later, the shelf holds it less the demands since, which are Poisson.
title: Reorder point and quantity
model: system
time_unit: d
parameters: {a: 1.2}  # demands in one lead time
stocks:
  bin:
    spares: 3
    demand: {law: exponential, rate: a / 14}
    resupply: {law: constant, value: 14}
    reorder: {at: 1, quantity: 2}
measure:
  - {name: bin.fill_rate, claim: exp(-a) * (1 + a + a^2 / 4)}
  - {name: bin.on_hand, claim: exp(-a) * (5 + 3 * a + a^2 / 2) / 2}
  - bin.backorders
