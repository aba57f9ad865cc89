# With unlimited servers nobody waits, and the number inside is Poisson at every instant.
title: A car park fills after it opens
model: queue
parameters: {cars: 4 /h, stay: 2 h}
sources:
  drivers: {every: {law: exponential, rate: cars}, to: park}
stations:
  park: {servers: unlimited, service: {law: exponential, mean: stay}}
measure:
  - {name: park.in_system(1 h), claim: cars * stay * (1 - exp(-1 / 2))}
  - {name: park.idle(15 min), claim: exp(-cars * stay * (1 - exp(-1 / 8)))}
  - {name: park.in_system, claim: cars * stay}
