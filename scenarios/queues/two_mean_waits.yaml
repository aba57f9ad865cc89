# Books give two mean waits. The queue length over the arrival rate averages over all arrivals,
# with a lost one counting 0: that is `wait_offered`. Those who get in wait longer: that is `wait`.
title: The mean wait of all arrivals and of those admitted
model: queue
parameters:
  r: 0.9
  empty: 1 / (1 + r + r^2 + r^3)
  full: r^3 * empty
  queued: (r^2 + 2 * r^3) * empty
sources:
  cars: {every: {law: exponential, rate: r}, to: wash}
stations:
  wash: {places: 2, service: {law: exponential, rate: 1}}
measure:
  - {name: wash.queue_length, claim: queued}
  - {name: wash.wait_offered, claim: queued / r}
  - {name: wash.wait, claim: queued / (r * (1 - full))}
