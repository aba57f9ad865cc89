# M/D/1 with two places. A departure leaves it empty with probability P0, and then
# loss = 1 - 1 / (P0 + r). This is not the clocked buffer: an idle server starts at once.
title: Packets of one size
model: queue
parameters:
  r: 0.7
  p0: exp(-2 * r) / (1 - r * exp(-r))
sources:
  packets: {every: {law: exponential, rate: r}, to: link}
stations:
  link: {places: 2, service: {law: constant, value: 1}}
measure:
  - {name: link.loss, claim: 1 - 1 / (p0 + r)}
  - link.wait
