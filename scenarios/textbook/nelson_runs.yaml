# A program's inputs fall into two classes, met in use with the chances p and 1 - p. Each class is
# tested apart, and Nelson's estimate of a run's success is 1 - sum of p x failed / runs. Here it is
# held against the truth: it has no bias, and its variance is that of two binomial shares.
title: Nelson's estimate of a program's reliability
model: system
parameters: {p: 0.7, usual_runs: 20, odd_runs: 10, usual_fails: 0.05, odd_fails: 0.2}
parts:
  usual: {count: usual_runs, survival: 1 - usual_fails}
  odd: {count: odd_runs, survival: 1 - odd_fails}
rewards:
  nelson: p * usual / usual_runs + (1 - p) * odd / odd_runs
  squared_error: (p * (usual / usual_runs - 1 + usual_fails) + (1 - p) * (odd / odd_runs - 1 + odd_fails))^2
measure:
  - {name: nelson(1), claim: 1 - p * usual_fails - (1 - p) * odd_fails}
  - name: squared_error(1)
    claim: p^2 * usual_fails * (1 - usual_fails) / usual_runs + (1 - p)^2 * odd_fails * (1 - odd_fails) / odd_runs
