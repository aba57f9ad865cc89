# Small valid scenarios that between them hold every map of the schema, and every key that takes
# one of a few words. schema_test.py damages them at each place in turn.
format: 1
title: A test
model: life_test
time_unit: h
units: 2
life: {law: exponential, mean: 1, shift: 1}
replace: true
stop: {time: 1}
run: {method: plain, sampler: boost}
---
model: system
parameters: {n: 1, m: 1}
parts: {a: {count: n, survival: 0.5}}
sweep: {m: {from: 1, to: 2, points: 2, log: true}}
size: {vary: {n: {from: 1, to: 2, real: false}}, require: [n >= 1]}
---
model: system
parts: {a: {survival: 0.5}}
measure: [{name: reliability, over: {to: 1, points: 2}}]
---
model: system
parts:
  a: {count: 2, need: 1, starts: up, switch: {success: 0.5}}
shocks: {storm: {every: {law: constant, value: 1}, fails: a}}
crews: {staff: {order: fifo}}
while_down: run
---
model: system
parts:
  a:
    modes: {x: {life: {law: constant, value: 1}, renews: unit, cost: {failure: 1}}}
    repair: {law: constant, value: 1}
    renews: mode
    service: {every: 1}
    defer: true
    cost: {planned: 1}
  b: {survival: 1}
crews: {staff: {shifts: {every: 2, from: 0, to: 1}}}
stocks: {shelf: {spares: 1, demand: {law: constant, value: 1}, when_empty: lose, cost: {initial: 1}}}
system: {standby: [a, b], switch: {back: true}, exclusive: true, while_down: stop}
phases: {day: {lasts: 1, repair: false}}
cost: {down: 1}
measure: [mttf]
---
model: system
parts_from: [{file: parts.csv}]
system: {parallel: [a, {series: [b]}], time_reserve: 1, reserve_refills: true}
---
model: system
stocks:
  shelf:
    spares: 1
    demand: {law: uniform, min: 1, max: 2}
    resupply: {law: triangular, min: 1, mode: 2, max: 3}
    reorder: {at: 0, quantity: 1}
---
model: markov
states: [a, b]
time: continuous
transitions: [{from: a, to: b, rate: 1}]
---
model: queue
sources: {calls: {every: {law: gamma, mean: 9, sd: 1}, to: desk}}
stations:
  desk:
    service: {law: weibull, shape: 2, mean: 1}
    order: fifo
    breakdown: {life: {law: rayleigh, mean: 9}, repair: {law: normal, mean: 1, sd: 1}}
---
model: queue
sources:
  bursts:
    phases: {busy: {lasts: 1, every: {law: exponential, mean: 1}}}
    size: 64
    to: [port, desk]
    pick: shortest
  replay: {trace: {file: arrivals.csv}, size: 64, route: [port]}
stations:
  port: {bandwidth: 1000, capacity: 128, when_full: block}
  desk: {service: {law: exponential, mean: 1}, places: 1, phases: {day: {lasts: 1, servers: 1}}}
---
model: life_test
units: 1
stop: {failures: 1}
life:
  law: mixture
  of:
    - {weight: 0.25, law: lognormal, mean: 1, sd: 1}
    - {weight: 0.25, law: erlang, shape: 2, mean: 1}
    - {weight: 0.5, law: {law: empirical, values: [1]}}
---
model: markov
description: All that may be described.
parameters:
  a: {law: pareto, shape: 3, scale: 1}
  b: {law: beta, a: 1, b: 2}
  c: {law: geometric, mean: 2}
  d: {law: poisson, mean: 2}
  e: {value: 1, description: One.}
states: [{name: good, description: As new.}]
measure: [{name: sum, is: a + b}]
