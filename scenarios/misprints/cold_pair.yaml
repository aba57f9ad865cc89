# The rule Q = q^2 / 2, where q is the unreliability of one unit, holds for a cold pair only while
# q is small. After one mean life it gives 0.1998, and the truth is 1 - 2/e = 0.26424112. So this
# claim fails.
title: A rule for short missions, used on a long one
model: system
parts:
  unit: {count: 2, need: 1, standby: cold, life: {law: exponential, mean: 1000 h}}
measure:
  - {name: unreliability(1000 h), claim: (1 - exp(-1))^2 / 2}
