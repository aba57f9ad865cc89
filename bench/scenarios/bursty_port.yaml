title: Eight on-off sources with mixed packets, and a buffer in bytes
model: queue
time_unit: us
sources:
  hosts:
    count: 8
    phases:
      burst: {lasts: {law: exponential, mean: 200}, every: {law: exponential, mean: 7}}
      pause: {lasts: {law: exponential, mean: 600}}
    size: {law: empirical, values: [64 B, 576 B, 1500 B], weights: [0.55, 0.3, 0.15]}
    to: port
stations:
  port: {bandwidth: 1 Gbit/s, capacity: 16 KiB}
measure: [port.byte_loss]
