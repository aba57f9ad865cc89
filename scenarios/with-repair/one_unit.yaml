# A new unit starts up, and its availability sinks to the long-run value at the rate L + M. That
# value depends on the two means alone, so the pump with other laws has the same.
title: One repaired unit
model: system
parameters:
  L: 0.01 /h
  M: 0.08 /h
parts:
  fan: {life: {law: exponential, rate: L}, repair: {law: exponential, rate: M}}
  pump:
    life: {law: weibull, shape: 2.5, mean: 1 / L}
    repair: {law: lognormal, mean: 1 / M, sd: 6 h}
system: fan
measure:
  - {name: availability(15), claim: (M + L * exp(-(L + M) * 15)) / (L + M)}
  - {name: availability, claim: M / (L + M)}
  - {name: pump.availability, claim: (1 / L) / (1 / L + 1 / M)}
