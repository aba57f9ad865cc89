# A branch reaches its head office through two exchanges, which are also linked to each other. Each
# line has its own repairer. The second network is the same, but its repairs are uniform in place
# of exponential, with the same mean of 12 h: availability and failure frequency do not change.
title: A branch office, under two laws of repair
model: system
parameters:
  life: 360 h
  cycle: life + 12 h
  p: life / cycle
  A: 2*p^2 + 2*p^3 - 5*p^4 + 2*p^5
  frequency: (4*p + 6*p^2 - 20*p^3 + 10*p^4) / cycle      # the Birnbaum importances sum to dA/dp
parts:
  e1: &exponential {life: {law: exponential, mean: life}, repair: {law: exponential, mean: 12 h}}
  e2: *exponential
  e3: *exponential
  e4: *exponential
  e5: *exponential
  u1: &uniform {life: {law: exponential, mean: life}, repair: {law: uniform, min: 2 h, max: 22 h}}
  u2: *uniform
  u3: *uniform
  u4: *uniform
  u5: *uniform
blocks:
  exponential_repair:
    network: {e1: [branch, east], e2: [east, head], e3: [east, west], e4: [branch, west], e5: [west, head]}
    between: [branch, head]
  uniform_repair:
    network: {u1: [branch, east], u2: [east, head], u3: [east, west], u4: [branch, west], u5: [west, head]}
    between: [branch, head]
system: uniform_repair
measure:
  - {name: exponential_repair.availability, claim: A}
  - {name: uniform_repair.availability, claim: A}
  - {name: exponential_repair.mean_up_time, claim: A / frequency}
  - {name: uniform_repair.mean_up_time, claim: A / frequency}
  - {name: uniform_repair.mean_down_time, claim: (1 - A) / frequency}
run: {confidence: 0.9, precision: 3%}
