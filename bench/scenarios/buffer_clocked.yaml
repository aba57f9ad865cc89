title: Clocked buffer of 10 at load 0.9
model: queue
sources:
  input: {every: {law: exponential, rate: 0.9}, to: buffer}
stations:
  buffer: {places: 10, clock: 1}
measure: [buffer.wait, buffer.loss, buffer.in_system]
