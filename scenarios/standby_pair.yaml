# The spare does not age until it is needed. Each failed pump has a repairer of its own.
title: A pump with a cold spare
model: system
parts:
  pump:
    count: 2
    need: 1
    standby: cold
    life: {law: exponential, mean: 500 h}
    repair: {law: exponential, mean: 8 h}
measure: [availability, mttf, reliability(1 y)]
