# The second buffer overflows when items that piled up at the first arrive in a rush.
title: The second of two buffers
model: queue
parameters: {m: 25}
sources:
  jobs: {every: {law: exponential, rate: 1}, to: first}
stations:
  first: {places: 30, service: {law: exponential, rate: 2.5}, next: {second: 1}}
  second: {places: m, service: {law: exponential, rate: 2}}
measure: [second.loss]
run: {precision: 10%}
