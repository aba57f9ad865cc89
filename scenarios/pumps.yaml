# A first system: one pump runs, the other stands by, and one mechanic repairs both.
title: Two pumps and one mechanic
model: system
parameters: {life: 500 h, fix: 2 d}   # change one with --set fix=12h
parts:
  pump:
    count: 2
    need: 1
    standby: cold                     # the idle pump does not age
    life: {law: exponential, mean: life}
    repair: {law: exponential, mean: fix}
    crew: mechanic
crews:
  mechanic: {size: 1}
measure:
  - availability
  - name: mttf
    claim: 2 * life + life^2 / fix    # your own formula, checked against the exact value
  - reliability(1 y)
