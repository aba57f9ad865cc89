# At a load of 1 all m + 2 states are equally likely. The usual closed form is 0 / 0 here.
title: A buffer at full load
model: queue
parameters: {m: 8}
sources:
  jobs: {every: {law: exponential, rate: 1}, to: machine}
stations:
  machine: {places: m, service: {law: exponential, rate: 1}}
measure:
  - {name: machine.loss, claim: 1 / (m + 2)}
  - {name: machine.in_system, claim: (m + 1) / 2}
