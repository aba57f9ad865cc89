# Five stages in series, each of like units in parallel, may weigh 60 kg together. A printed
# solution has 11, 6, 6, 10 and 8 units, which weigh 102 kg. The optimum is 7, 4, 4, 6 and 4.
title: Five stages under 60 kg
model: system
parameters: {a: 1, b: 1, c: 1, d: 1, e: 1, weight: 2 * a + 3 * b + 2 * c + d + 5 * e}
parts:
  first: {count: a, need: 1, survival: 0.42}
  second: {count: b, need: 1, survival: 0.69}
  third: {count: c, need: 1, survival: 0.72}
  fourth: {count: d, need: 1, survival: 0.49}
  fifth: {count: e, need: 1, survival: 0.56}
size:
  vary:
    a: &units {from: 1, to: 20}
    b: *units
    c: *units
    d: *units
    e: *units
  require: [weight <= 60]
  maximize: reliability(0)
measure:
  - name: reliability(0)
    claim: (1 - 0.58^7) * (1 - 0.31^4) * (1 - 0.28^4) * (1 - 0.51^6) * (1 - 0.44^4)
run: {precision: 5%}
