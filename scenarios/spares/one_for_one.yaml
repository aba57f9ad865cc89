# Each demand orders one spare. With Poisson demands the number X on order is Poisson with mean
# a = rate x lead time, whatever the law of the lead time (Palm).
# The fill rate is P(X < s), since a demand needs a spare on the shelf. P(X <= s), which handbooks
# also give, is the share of time with no backorder.
title: A shelf that is refilled one for one
model: system
time_unit: d
parameters: {rate: 0.05, lead: 30, a: rate * lead}
stocks:
  shelf:
    spares: 3
    demand: {law: exponential, rate: rate}
    resupply: {law: uniform, min: lead / 2, max: 1.5 * lead}
measure:
  - {name: shelf.fill_rate, claim: exp(-a) * (1 + a + a^2 / 2)}
  - {name: shelf.on_hand, claim: exp(-a) * (3 + 2 * a + a^2 / 2)}
  - {name: shelf.backorders, claim: a - 3 + exp(-a) * (3 + 2 * a + a^2 / 2)}
  - shelf.wait
