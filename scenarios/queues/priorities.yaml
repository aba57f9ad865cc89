# Alarms interrupt reports, which later resume. With `order: priority` an alarm would only go to
# the head of the queue.
title: Alarms before reports
model: queue
time_unit: ms
parameters: {a: 0.2, b: 0.5}
sources:
  alarms: {every: {law: exponential, rate: a}, priority: 0, to: cpu}
  reports: {every: {law: exponential, rate: b}, priority: 1, to: cpu}
stations:
  cpu: {order: preemptive, service: {law: exponential, mean: 1}}
measure:
  - {name: cpu.alarms.sojourn, claim: 1 / (1 - a)}
  - {name: cpu.reports.sojourn, claim: 1 / ((1 - a) * (1 - a - b))}
