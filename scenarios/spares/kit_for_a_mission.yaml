# A kit that is never refilled lasts while the failures, which are Poisson with mean a, are no more
# than its spares. A unit is swapped at once, so the system lasts exactly as long as the kit.
title: Four like boards and a kit of two
model: system
parameters: {rate: 50000 FIT, mission: 1 y, a: 4 * rate * mission}
parts:
  board: {count: 4, life: {law: exponential, rate: rate}, stock: kit}
stocks:
  kit: {spares: 2}
measure:
  - {name: kit.sufficiency(mission), claim: exp(-a) * (1 + a + a^2 / 2)}
  - {name: reliability(mission), claim: exp(-a) * (1 + a + a^2 / 2)}
  - {name: mttf, claim: 3 / (4 * rate)}
