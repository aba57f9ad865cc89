# Twelve units run until four have failed. With exponential lives the gaps between the failures are
# exponential too, and the total time on test over the failures estimates the mean without bias.
title: A test to the fourth failure
model: life_test
units: 12
life: {law: exponential, mean: 2000 h}
stop: {failures: 4}
measure:
  - {name: duration, claim: 2000 * (1/12 + 1/11 + 1/10 + 1/9)}
  - {name: total_time, claim: 4 * 2000}
  - {name: mean_life_estimate, claim: 2000}
