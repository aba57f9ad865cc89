title: 100 units, 2 repairers, beside parts that use most features but seldom stir
model: system
parts:
  unit:
    count: 100
    need: 96
    life: {law: weibull, shape: 1.5, scale: 1000}
    repair: {law: lognormal, mean: 15, sigma: 0.8}
    crew: shop
  pump:
    count: 2
    need: 1
    standby: cold
    life: {law: weibull, shape: 2, scale: 20000}
    repair: {law: constant, value: 10}
    switch: {success: 0.9, delay: {law: uniform, min: 0, max: 1}}
    inspect_every: 100
    replace_at: 30000
    stock: shelf
    crew: fitters
  fan:
    count: 2
    need: 1
    load: [1, 2]
    life: {law: exponential, mean: 20000}
    repair: {law: exponential, mean: 10}
    crew: fitters
    priority: 1
crews:
  shop: {size: 2}
  fitters: {size: 1, order: preemptive}
stocks:
  shelf: {spares: 1, resupply: {law: constant, value: 100}}
shocks:
  flood: {every: {law: exponential, mean: 50000}, fails: [pump, fan], probability: 0.5}
blocks:
  cooling: {standby: [pump, fan], time_reserve: 5}
system: {series: [unit, cooling]}
measure: [unit.availability]
