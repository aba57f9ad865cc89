# Three resistors in series, each within 10% at three standard deviations. Their variances add, so
# the sum is within 5% nearly as often, where adding the tolerances would promise only 10%.
title: The tolerance of a sum
parameters:
  r1: {law: normal, mean: 3000, sd: 300 / 3}
  r2: {law: normal, mean: 2000, sd: 200 / 3}
  r3: {law: normal, mean: 1000, sd: 100 / 3}
  total: r1 + r2 + r3
measure:
  - {name: total, claim: 6000}
  - {name: variance, is: (total - 6000)^2, claim: (300^2 + 200^2 + 100^2) / 9}
  - {name: within_300, is: abs(total - 6000) <= 300, claim: 0.983843069}
