# Nothing is known exactly of this station, so designs are tested by simulation, each only until it
# is clear on which side of the limit it lies.
title: A waiting room for two uneven servers
model: queue
time_unit: min
parameters: {seats: 0}
sources:
  visitors: {every: {law: weibull, shape: 0.8, mean: 6}, to: counter}
stations:
  counter: {servers: 2, places: seats, service: {law: lognormal, mean: 8, sd: 6}}
size:
  vary: {seats: {from: 0, to: 100}}
  require: [counter.loss <= 2%]
measure: [counter.loss, counter.wait]
run: {precision: 2%}
