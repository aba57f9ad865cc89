# A machine whose next buffer is full keeps its finished piece and stands still, so a breakdown
# anywhere soon stops the whole line. Buffers come as racks of three places. The figures are made up.
title: Where should the buffers of a line with breakdowns go?
model: queue
time_unit: min
parameters: {before_mill: 2, before_press: 2}
sources:
  blanks: {every: {law: exponential, rate: 1}, to: saw}
stations:
  saw:
    places: 4
    service: {law: triangular, min: 0.5, mode: 0.7, max: 0.9}
    breakdown: {life: {law: exponential, mean: 100}, repair: {law: exponential, mean: 4}}
    next: {mill: 1}
  mill:
    places: 3 * before_mill
    when_full: block
    service: {law: gamma, mean: 0.85, sd: 0.3}
    breakdown: {life: {law: exponential, mean: 60}, repair: {law: exponential, mean: 5}}
    next: {press: 1}
  press:
    places: 3 * before_press
    when_full: block
    service: {law: constant, value: 0.7}
    breakdown: {life: {law: exponential, mean: 50}, repair: {law: exponential, mean: 6}}
size:
  vary: {before_mill: {from: 0, to: 4}, before_press: {from: 0, to: 4}}
  minimize: 2 * before_mill + 3 * before_press
  require: [blanks.throughput >= 52.5 /h]
run: {precision: 2%}
measure: [blanks.throughput, blanks.sojourn, saw.blocked, mill.blocked]
