# A part that is swapped at once needs no more than s spares by t if the sum of s + 1 lives exceeds
# t. Three lives of two phases are six phases, so that is a Poisson sum. For a long time the number
# of renewals is about normal, with mean t/m and variance sd^2 t/m^3: the result lists this rule as
# an approximation beside the exact value.
title: How many renewals by a given time
model: system
parameters:
  x: 2 * 250 / 100                   # phases that end in 250 h, on average
parts:
  belt: {life: {law: erlang, shape: 2, mean: 100}, stock: belts}
  blade: {life: {law: gamma, mean: 100, sd: 60}, stock: blades}
  bulb: {life: {law: erlang, shape: 2, mean: 100}, repair: {law: constant, value: 0}}
stocks:
  belts: {spares: 2}
  blades: {spares: 89}               # the normal rule's 80 + 1.645 * 5.37, rounded up
measure:
  - {name: belts.sufficiency(250), claim: exp(-x) * (1 + x + x^2/2 + x^3/6 + x^4/24 + x^5/120)}
  - {name: bulb.unit_failures(250), claim: x / 2 - (1 - exp(-2 * x)) / 4}
  - blades.sufficiency(8000)
run: {precision: 5%}
