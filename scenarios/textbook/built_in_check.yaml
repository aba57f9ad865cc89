# A unit has a checker of its own, which notices a fault of either with the chance `detects`. A run
# ends with a correct result, with an alarm, or with a wrong result that nobody notices.
title: The outcomes of a built-in check
model: system
parameters: {u: 0.95, k: 0.99, detects: 0.9}
parts:
  unit: {survival: u}
  checker: {survival: k}
  detection: {survival: detects}
blocks:
  sound: {series: [unit, checker]}
system: sound
rewards:
  correct: sound
  flagged: not sound and detection
  silent: not sound and not detection
measure:
  - {name: correct(1), claim: u * k}
  - {name: flagged(1), claim: detects * (1 - u * k)}
  - {name: silent(1), claim: (1 - detects) * (1 - u * k)}
  - {name: share_noticed, is: flagged(1) / unreliability(1), claim: detects}
run: {precision: 2%}
