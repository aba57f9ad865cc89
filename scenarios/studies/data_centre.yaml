# All data are made up.
title: The power supply of a data centre
description: Batteries carry the load until a diesel takes over, and the mains take it back.
model: system
parts:
  mains: {life: {law: exponential, mean: 6 mo}, repair: {law: exponential, mean: 2 h}}
  diesel_1: &diesel
    life: {law: exponential, mean: 1000 h}
    repair: {law: exponential, mean: 1 d}
    fails_to_start: 1%
  diesel_2: *diesel
  transfer_switch: {life: {law: exponential, mean: 15 y}, repair: {law: exponential, mean: 8 h}}
  ups:
    count: 3
    need: 2
    life: {law: exponential, mean: 6 y}
    repair: {law: exponential, mean: 8 h}
    common_cause: 2%
    crew: electricians
crews:
  electricians: {size: 1, travel: {law: exponential, mean: 2 h}}
blocks:
  source:
    standby: [mains, diesel_1, diesel_2]
    switch: {back: true, delay: {law: constant, value: 30 s}}
  on_batteries: {series: [source, transfer_switch], time_reserve: 15 min}
system: {series: [on_batteries, ups]}
cost: {down: 90000 /h, outage: 50000}
measure: [unavailability, failure_frequency]
