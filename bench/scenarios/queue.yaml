title: M/M/c at load 0.9
model: queue
parameters: {servers: 1}
sources:
  input: {every: {law: exponential, rate: 0.9 * servers}, to: desk}
stations:
  desk: {servers: servers, service: {law: exponential, mean: 1}}
measure: [desk.wait]
