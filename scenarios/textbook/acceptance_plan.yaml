# A lot passes if at most 2 of its units fail in 200 h. How many must go on test, so that a poor lot,
# with a mean life of 2000 h, passes at most one time in ten? The count of failures is binomial.
title: An acceptance plan
model: life_test
parameters:
  n: 55
  life: 2000 h
  q: 1 - exp(-(200 h) / life)
units: n
life: {law: exponential, mean: life}
stop: {time: 200 h}
size:
  vary: {n: {from: 3, to: 500}}
  require: [failures_at_most(2) <= 10%]
measure:
  - name: failures_at_most(2)
    claim: (1 - q)^n + n * q * (1 - q)^(n - 1) + binomial(n, 2) * q^2 * (1 - q)^(n - 2)
run: {precision: 2%}
