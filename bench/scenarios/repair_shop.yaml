title: 100 units, 2 repairers
model: system
parts:
  unit:
    count: 100
    need: 96
    life: {law: weibull, shape: 1.5, scale: 1000}
    repair: {law: lognormal, mean: 15, sigma: 0.8}
    crew: shop
crews:
  shop: {size: 2}
measure: [availability]
