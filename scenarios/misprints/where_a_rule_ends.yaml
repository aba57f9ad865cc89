# For how long a mission is the rule Q = q^2 / 2 for a cold pair good to 5%? The first claim is the
# rule, and fails for the two longest missions. The second is the true formula, and always holds.
title: Where a rule for short missions ends
model: system
parameters:
  life: 1000 h
  mission: 100 h
  x: mission / life
parts:
  unit: {count: 2, need: 1, standby: cold, life: {law: exponential, mean: life}}
sweep: {mission: [30 h, 100 h, 300 h, 1000 h]}
measure:
  - {name: unreliability(mission), claim: (1 - exp(-x))^2 / 2, tolerance: 5%}
  - {name: reliability(mission), claim: (1 + x) * exp(-x)}
run: {precision: 10%}
