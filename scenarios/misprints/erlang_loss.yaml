# A printed table gives 0.002 for four channels at a load of 1. Erlang's formula gives
# (1/24) / (1 + 1 + 1/2 + 1/6 + 1/24) = 1/65, nearly eight times as much, so this claim fails.
title: A misprinted Erlang loss
model: queue
sources:
  calls: {every: {law: exponential, rate: 1}, to: channels}
stations:
  channels: {servers: 4, places: 0, service: {law: exponential, mean: 1}}
measure:
  - {name: channels.loss, claim: 0.002}
