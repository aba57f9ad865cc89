# A Jackson network. A request visits the processor four times on average and the disks three times.
title: Processor and disks
model: queue
time_unit: ms
parameters: {requests: 30 /s, burst: 5 ms, load: 4 * requests * burst}
sources:
  users: {every: {law: exponential, rate: requests}, to: cpu}
stations:
  cpu: {service: {law: exponential, mean: burst}, next: {disks: 0.75}}
  disks: {servers: 2, service: {law: exponential, mean: 12 ms}, next: {cpu: 1}}
measure:
  - {name: cpu.in_system, claim: load / (1 - load)}
  - {name: disks.throughput, claim: 3 * requests}
  - disks.wait
