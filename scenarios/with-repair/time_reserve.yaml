# A tank keeps the water running for a while after its pump fails, so only the part of a repair
# beyond the reserve T counts: the unavailability is E[(repair - T)+] / (MTTF + MTTR).
title: A tank behind a pump
model: system
parameters:
  L: 0.005 /h
  M: 0.125 /h
  T: 6 h
  r: L / M
parts:
  pump: {life: {law: exponential, rate: L}, repair: {law: exponential, rate: M}}
  well: {life: {law: weibull, shape: 1.5, mean: 200 h}, repair: {law: uniform, min: 2 h, max: 14 h}}
blocks:
  town: {series: [pump], time_reserve: T}
  farm: {series: [well], time_reserve: T}
system: town
measure:
  - {name: town.unavailability, claim: r * exp(-M * T) / (1 + r)}
  - {name: farm.unavailability, claim: (14 - T)^2 / (2 * 12) / (200 + 8)}
