# A spare is only as good as the switch that brings it in. Here the standby generator starts nine
# times in ten, and so adds nine tenths of a life.
title: A cold spare that may fail to start
model: system
parameters:
  rate: 2e-3 /h
  c: 0.9
parts:
  generator:
    count: 2
    need: 1
    standby: cold
    life: {law: exponential, rate: rate}
    switch: {success: c}
measure:
  - {name: reliability(400), claim: exp(-rate * 400) * (1 + c * rate * 400)}
  - {name: mttf, claim: (1 + c) / rate}
