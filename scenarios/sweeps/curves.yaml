# A curve for each point. The mean lives are spaced by equal ratios, and carry units.
title: A cold pair, for three qualities of unit
model: system
parameters: {life: 1000 h}
parts:
  unit: {count: 2, need: 1, standby: cold, life: {law: exponential, mean: life}}
sweep:
  life: {from: 30 d, to: 120 d, points: 3, log: true}
measure:
  - {name: mttf, claim: 2 * life}
  - {name: reliability, over: {from: 1000, to: 4000, points: 4}, claim: exp(-t / life) * (1 + t / life)}
run: {precision: 2%}
