# Where each unit has its own repairer, the long run depends on the means alone. The availability
# is the structure function of the parts' availabilities. Each part fails once a cycle, and brings
# the system down if it then decides, which has the probability of its Birnbaum importance.
title: Independent parts with any laws
model: system
parameters:
  a_feed: 400 / (400 + 20)
  a_old: 100 / (100 + 25)
  a_new: 200 / (200 + 30)
  a_filters: 1 - (1 - a_old) * (1 - a_new)
parts:
  feed: {life: {law: weibull, shape: 1.8, mean: 400}, repair: {law: constant, value: 20}}
  old_filter: {life: {law: gamma, mean: 100, sd: 70}, repair: {law: lognormal, mean: 25, sd: 15}}
  new_filter: {life: {law: uniform, min: 50, max: 350}, repair: {law: exponential, mean: 30}}
system: {series: [feed, {parallel: [old_filter, new_filter]}]}
measure:
  - {name: availability, claim: a_feed * a_filters}
  - name: failure_frequency
    claim: a_filters / 420 + a_feed * (1 - a_new) / 125 + a_feed * (1 - a_old) / 230
