# Parcels come four at a time and the top one is taken first. The order changes who waits long,
# but not the mean, which is Pollaczek and Khinchine's with a term for the item's own batch.
title: A pile of parcels
model: queue
time_unit: min
parameters: {r: 0.6, b: 4, sd: 0.5}
sources:
  vans: {every: {law: exponential, rate: r / b}, batch: b, to: scanner}
stations:
  scanner: {order: lifo, service: {law: gamma, mean: 1, sd: sd}}
measure:
  - {name: scanner.wait, claim: (r * (1 + sd^2) + b - 1) / (2 * (1 - r))}
