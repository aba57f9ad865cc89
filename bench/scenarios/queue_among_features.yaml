title: M/M/1 at load 0.9, beside stations that use most features but seldom stir
model: queue
sources:
  input: {every: {law: exponential, rate: 0.9}, to: desk}
  urgent: {every: {law: exponential, mean: 5000}, to: side}
  bulk: {every: {law: exponential, mean: 5000}, to: side, priority: 1, batch: 2}
stations:
  desk: {service: {law: exponential, mean: 1}}
  side:
    order: preemptive
    service: {law: gamma, mean: 100, sd: 50}
    breakdown: {life: {law: exponential, mean: 5000}, repair: {law: exponential, mean: 100}}
    next: {link: 0.5}
  link: {places: 4, clock: 50}
measure: [desk.wait]
