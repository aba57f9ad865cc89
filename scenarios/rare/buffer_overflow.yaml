# One packet in a trillion is lost. Plain simulation would need months; nothing here asks for
# another method. Try `--set m=180`, which loses about 1e-18.
title: A buffer that almost never overflows
model: queue
time_unit: ms
parameters: {r: 0.8, m: 116}
sources:
  packets: {every: {law: exponential, rate: r}, to: link}
stations:
  link: {places: m, service: {law: exponential, mean: 1}}
measure:
  - {name: link.loss, claim: r^(m + 1) * (1 - r) / (1 - r^(m + 2))}
run: {precision: 5%}
