# M/M/1 with m waiting places, which do not count the item in service. Try `--set m=20`.
title: A link with a small buffer
model: queue
time_unit: ms
parameters: {r: 0.8, m: 6}
sources:
  packets: {every: {law: exponential, rate: r}, to: link}
stations:
  link: {places: m, service: {law: exponential, mean: 1}, cell: 1500 B}
measure:
  - {name: link.loss, claim: r^(m + 1) * (1 - r) / (1 - r^(m + 2))}
  - {name: link.idle, claim: (1 - r) / (1 - r^(m + 2))}
  - {name: link.state(3), claim: r^3 * (1 - r) / (1 - r^(m + 2))}
  - link.memory
