# A supply ship calls every 90 days, meets all waiting demands and fills the locker again. The
# demands N of one period are Poisson with mean a, and min(N, 2) of them are met at once.
title: A locker that is refilled on a schedule
model: system
time_unit: d
parameters: {a: 1.5, enough: exp(-a) * (1 + a + a^2 / 2)}
stocks:
  locker: {spares: 2, demand: {law: exponential, rate: a / 90}, refill_every: 90}
measure:
  - {name: locker.fill_rate, claim: (2 - exp(-a) * (2 + a)) / a}
  - {name: locker.sufficiency(90), claim: enough}
  - {name: locker.sufficiency(360), claim: enough^4}
  - locker.backorders
