# G/M/1. For gaps of two exponential phases, the chance s that an arrival must wait solves a
# quadratic equation.
title: Appointments
model: queue
parameters: {r: 0.75, s: (1 + 4 * r - sqrt(1 + 8 * r)) / 2}
sources:
  patients: {every: {law: erlang, shape: 2, mean: 1 / r}, to: doctor}
stations:
  doctor: {service: {law: exponential, mean: 1}}
measure:
  - {name: doctor.wait_exceeds(0), claim: s}
  - {name: doctor.wait, claim: s / (1 - s)}
