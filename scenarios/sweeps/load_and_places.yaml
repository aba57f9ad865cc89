# Every combination of load and places. Try `--csv loss.csv`, or pin one name with `--set r=0.95`.
title: Loss against load and places
model: queue
parameters: {r: 0.8, m: 2}
sources:
  input: {every: {law: exponential, rate: r}, to: buffer}
stations:
  buffer: {places: m, service: {law: exponential, rate: 1}}
sweep:
  r: [0.7, 0.9]
  m: {from: 2, to: 8, step: 2}
measure:
  - {name: buffer.loss, claim: r^(m + 1) * (1 - r) / (1 - r^(m + 2))}
  - buffer.wait
run: {precision: 2%}
