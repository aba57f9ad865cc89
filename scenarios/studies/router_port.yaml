# Eight hosts send bursts of small, middle and full-size packets at a quarter of the port's speed. The
# traffic is made up. A loss this rare is estimated by exponential tilting.
title: How much memory keeps a router port's byte loss below one in a billion?
model: queue
time_unit: us
parameters: {pages: 8}
sources:
  hosts:
    count: 8
    phases:
      burst: {lasts: {law: exponential, mean: 200}, every: {law: exponential, mean: 14}}
      pause: {lasts: {law: exponential, mean: 600}}
    size: {law: empirical, values: [64 B, 576 B, 1500 B], weights: [0.55, 0.3, 0.15]}
    to: port
stations:
  port: {bandwidth: 1 Gbit/s, capacity: pages * 16 KiB}
size:
  vary: {pages: {from: 1, to: 64}}
  require: [port.byte_loss <= 1e-9]
run: {precision: 5%}
measure: [port.memory, port.byte_loss, port.utilization, port.wait_quantile(0.99)]
