# The smallest buffer that loses at most one item in a thousand. For a target such as 1e-9, use
# `relsim solve FILE --set allowed=1e-9`.
title: Memory for a telemetry link
model: queue
time_unit: ms
parameters: {m: 1, r: 0.8, allowed: 0.001}
sources:
  telemetry: {every: {law: exponential, rate: r}, to: link}
stations:
  link: {places: m, service: {law: exponential, mean: 1}, cell: 256 B}
size:
  vary: {m: {from: 0, to: 100000}}
  require: [link.loss <= allowed]
measure:
  - {name: link.loss, claim: r^(m + 1) * (1 - r) / (1 - r^(m + 2))}
  - link.wait
  - link.memory
run: {precision: 5%}
