# A 250 MHz domain writes a word on each of its ticks while a burst lasts, and a 160 MHz domain reads
# one on each of its own. Bursts and the pauses between them are random; the figures are made up.
title: How deep must a FIFO between two clock domains be?
model: queue
time_unit: ns
parameters: {lines: 8}
sources:
  writer:
    phases:
      burst: {lasts: {law: exponential, mean: 64}, every: {law: constant, value: 4}}
      pause: {lasts: {law: exponential, mean: 96}}
    to: fifo
stations:
  fifo: {clock: 6.25, places: 16 * lines, cell: 8 B}
size:
  vary: {lines: {from: 1, to: 64}}
  require: [fifo.loss <= 1e-9]
run: {precision: 5%}
measure: [fifo.memory, fifo.loss, fifo.utilization, fifo.in_system_quantile(0.99)]
