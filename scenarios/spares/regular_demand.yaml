# Demands that come more regularly than Poisson ones need fewer spares. With a constant lead time,
# a demand gets the spare that was ordered s demands earlier: here 2 gaps, or 4 phases of mean 5.
title: Wear parts with a fixed lead time
model: system
time_unit: d
parameters: {lead: 12, x: lead / 5}
stocks:
  shelf:
    spares: 2
    demand: {law: erlang, shape: 2, mean: 10}
    resupply: {law: constant, value: lead}
measure:
  - {name: shelf.fill_rate, claim: exp(-x) * (1 + x + x^2 / 2 + x^3 / 6)}
  - shelf.wait
  - shelf.on_hand
