# Calls left over from one hour wait into the next, so the hours cannot be staffed one by one. Each
# range starts at the hour's offered load. The forecast is made up.
title: How many agents does each hour of a morning need?
model: queue
time_unit: min
parameters: {at_8: 4, at_9: 7, at_10: 9, at_11: 5}
sources:
  calls:
    phases:
      eight: {lasts: 1 h, every: {law: exponential, rate: 12 /h}}
      nine: {lasts: 1 h, every: {law: exponential, rate: 30 /h}}
      ten: {lasts: 1 h, every: {law: exponential, rate: 42 /h}}
      eleven: {lasts: 1 h, every: {law: exponential, rate: 18 /h}}
    to: desk
stations:
  desk:
    service: {law: exponential, mean: 10}
    patience: {law: exponential, mean: 10}
    phases:
      eight: {lasts: 1 h, servers: at_8}
      nine: {lasts: 1 h, servers: at_9}
      ten: {lasts: 1 h, servers: at_10}
      eleven: {lasts: 1 h, servers: at_11}
size:
  vary:
    at_8: {from: 2, to: 6}
    at_9: {from: 5, to: 9}
    at_10: {from: 7, to: 11}
    at_11: {from: 3, to: 7}
  minimize: at_8 + at_9 + at_10 + at_11
  require:
    - desk.eight.service_level(1 min) >= 80%
    - desk.nine.service_level(1 min) >= 80%
    - desk.ten.service_level(1 min) >= 80%
    - desk.eleven.service_level(1 min) >= 80%
run: {precision: 3%}
measure:
  - desk.eight.service_level(1 min)
  - desk.nine.service_level(1 min)
  - desk.ten.service_level(1 min)
  - desk.eleven.service_level(1 min)
  - desk.abandoned
  - desk.utilization
