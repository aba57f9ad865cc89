title: A bridge of five parts, never repaired
model: system
parts:
  a: {life: {law: exponential, mean: 1000}}
  b: {life: {law: exponential, mean: 1000}}
  c: {life: {law: exponential, mean: 1000}}
  d: {life: {law: exponential, mean: 1000}}
  e: {life: {law: exponential, mean: 1000}}
system:
  network: {a: [in, top], b: [in, bottom], c: [top, bottom], d: [top, out], e: [bottom, out]}
  between: [in, out]
measure: [reliability(50), mttf, life_quantile(0.1)]
