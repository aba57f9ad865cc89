# One repairer serves all five links, so they do not fail independently.
title: A very reliable bridge
model: system
parameters: {mttr: 2 h}
parts:
  a: {life: {law: exponential, mean: 100000 h}, repair: {law: exponential, mean: mttr}, crew: line}
  b: {life: {law: exponential, mean: 150000 h}, repair: {law: exponential, mean: mttr}, crew: line}
  c: {life: {law: exponential, mean: 50000 h}, repair: {law: exponential, mean: mttr}, crew: line}
  d: {life: {law: exponential, mean: 200000 h}, repair: {law: exponential, mean: mttr}, crew: line}
  e: {life: {law: exponential, mean: 80000 h}, repair: {law: exponential, mean: mttr}, crew: line}
crews:
  line: {size: 1}
system:
  network: {a: [in, upper], b: [upper, out], c: [upper, lower], d: [in, lower], e: [lower, out]}
  between: [in, out]
measure: [unavailability, failure_frequency]
run: {precision: 5%}
