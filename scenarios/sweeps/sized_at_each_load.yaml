# With both `sweep` and `size`, a design is chosen at each point.
title: Agents for a service level, as the calls grow
model: queue
time_unit: min
parameters: {calls: 1, agents: 1}
sources:
  callers: {every: {law: exponential, rate: calls}, to: desk}
stations:
  desk: {servers: agents, service: {law: exponential, mean: 4}}
sweep:
  calls: [30 /h, 60 /h, 120 /h, 240 /h]
size:
  vary: {agents: {from: 1, to: 500}}
  require: [desk.wait_exceeds(20 s) <= 20%]
measure: [desk.wait_exceeds(20 s), desk.utilization]
run: {precision: 3%}
