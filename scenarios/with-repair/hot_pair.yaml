# A second repairer matters only while both units are down, and then halves the outage.
title: A hot pair with one repairer and with two
model: system
parameters:
  L: 0.02 /h
  M: 0.1 /h
  r: L / M
parts:
  north: {count: 2, need: 1, life: {law: exponential, rate: L}, repair: {law: exponential, rate: M}, crew: one}
  south: {count: 2, need: 1, life: {law: exponential, rate: L}, repair: {law: exponential, rate: M}, crew: two}
crews:
  one: {size: 1}
  two: {size: 2}
measure:
  - {name: north.availability, claim: (1 + 2*r) / (1 + 2*r + 2*r^2)}
  - {name: south.availability, claim: (1 + 2*r) / (1 + r)^2}
  - {name: north.mean_down_time, claim: 1 / M}
  - {name: south.mean_down_time, claim: 1 / (2 * M)}
