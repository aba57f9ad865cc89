# All data are made up. Production availability is the mean of `oil` over its full 1000.
title: An offshore platform
description: Two compressor trains share the gas, and oil flows only as fast as the gas is handled.
model: system
parts:
  separator:
    life: {law: exponential, mean: 2 y}
    repair: {law: lognormal, mean: 30 h, sd: 20 h}
    crew: technicians
    service: {every: 2 y, first: 1 y, takes: {law: constant, value: 3 d}}
  compressor:
    count: 2
    need: 1
    crew: technicians
    priority: 1
    modes:
      trip: {life: {law: exponential, mean: 60 d}, repair: {law: lognormal, mean: 4 h, sd: 3 h}}
      seal:
        life: {law: weibull, shape: 2, mean: 18 mo}
        repair: {law: lognormal, mean: 2 d, sd: 1 d}
        stock: seals
        cost: {failure: 30000}
    service: {every: 6 mo, takes: {law: constant, value: 1 d}, restores: 50%}
    defer: true
    cost: {planned: 15000}
  generator:
    count: 3
    need: 2
    standby: cold
    fails_to_start: 2%
    life: {law: exponential, mean: 90 d}
    repair: {law: lognormal, mean: 20 h, sd: 15 h}
    crew: technicians
    priority: 1
  export_pump:
    count: 2
    need: 1
    standby: cold
    switch: {delay: {law: constant, value: 30 min}}
    life: {law: weibull, shape: 1.5, mean: 6 mo}
    repair: {law: lognormal, mean: 36 h, sd: 24 h}
    crew: technicians
    priority: 2
crews:
  technicians: {size: 1, order: preemptive, cost: 250 /h}
stocks:
  seals: {spares: 1, resupply: {law: lognormal, mean: 6 w, sd: 2 w}, cost: {order: 80000}}
system: {series: [separator, compressor, generator, export_pump]}
rewards:
  oil: system * min(1000, 600 * compressor)
measure: [oil, unavailability, cost_rate, technicians.utilization]
