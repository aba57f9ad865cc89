# Erlang's formula C: callers wait for the first free agent. The wait is 0, or else exponential.
title: How long do callers wait?
model: queue
time_unit: min
parameters:
  a: 2.25
  tail: a^3 / 6 / (1 - a / 3)
  delayed: tail / (1 + a + a^2 / 2 + tail)
sources:
  callers: {every: {law: exponential, rate: a}, to: agents}
stations:
  agents: {servers: 3, service: {law: exponential, mean: 1}}
measure:
  - {name: agents.wait, claim: delayed / (3 - a)}
  - {name: agents.wait_exceeds(30 s), claim: delayed * exp(-(3 - a) / 2)}
  - {name: agents.wait_quantile(0.9), claim: ln(delayed / 0.1) / (3 - a)}
