# Two bases draw on a depot. What a base has on order is its demands during the shipping time, and
# a binomial share of the depot's backorders. METRIC takes that sum to be Poisson, and so comes out
# low on backorders; it is listed as an approximation.
title: A depot behind two bases
model: system
time_unit: d
stocks:
  depot: {spares: 4, resupply: {law: gamma, mean: 20, sd: 8}}
  coast: {spares: 2, from: depot, resupply: {law: constant, value: 4}, demand: {law: exponential, rate: 0.1}}
  hills: {spares: 2, from: depot, resupply: {law: constant, value: 7}, demand: {law: exponential, rate: 0.1}}
measure:
  - {name: depot.fill_rate, claim: exp(-4) * (1 + 4 + 4^2 / 2 + 4^3 / 6)}
  - coast.fill_rate
  - coast.backorders
  - hills.fill_rate
  - hills.backorders
run: {precision: 3%}
