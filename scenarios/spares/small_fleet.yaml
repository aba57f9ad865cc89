# A small fleet is no Poisson source: a position that waits for a spare cannot fail. With 0 to 3
# units away, the weights are 1, 2r, 2r^2 and 2r^3/3. Palm's theorem would give a fill rate of
# exp(-2r) = 0.549 in place of 0.592.
title: Two aircraft and one spare engine
model: system
parameters: {r: 0.3, total: 1 + 2 * r + 2 * r^2 + 2 * r^3 / 3}
parts:
  engine: {count: 2, life: {law: exponential, mean: 1000}, stock: hangar}
stocks:
  hangar: {spares: 1, resupply: {law: exponential, mean: 1000 * r}}
measure:
  - {name: availability, claim: (1 + 2 * r) / total}
  - {name: hangar.fill_rate, claim: 1 / (1 + 2 * r + r^2)}
  - {name: hangar.backorders, claim: (2 * r^2 + 4 * r^3 / 3) / total}
