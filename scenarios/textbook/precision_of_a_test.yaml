# After r failures of exponential lives, 2r times the estimate over the true mean has a chi-square
# law of 2r degrees. How many failures put the estimate within 20% nine times in ten?
title: The failures that pin down a mean life
model: life_test
parameters: {r: 10}
units: 100
life: {law: exponential, mean: 2000 h}
stop: {failures: r}
size:
  vary: {r: {from: 1, to: 100}}
  require: [estimate_within(20%) >= 0.9]
measure:
  - {name: estimate_within(20%), claim: 0.900102610}   # at r = 67, from the chi-square law
  - {name: mean_life_estimate, claim: 2000 h}
run: {precision: 3%}
