# The same six units, wired in two ways. A spare for each part is always at least as good as a spare
# for the whole chain.
title: Duplicating the whole against duplicating each part
model: system
parameters: {p1: 0.9, p2: 0.8, p3: 0.7}
parts:
  receiver_a: {survival: p1}
  receiver_b: {survival: p1}
  decoder_a: {survival: p2}
  decoder_b: {survival: p2}
  driver_a: {survival: p3}
  driver_b: {survival: p3}
blocks:
  two_chains:
    parallel:
      - series: [receiver_a, decoder_a, driver_a]
      - series: [receiver_b, decoder_b, driver_b]
  three_pairs:
    series:
      - parallel: [receiver_a, receiver_b]
      - parallel: [decoder_a, decoder_b]
      - parallel: [driver_a, driver_b]
system: three_pairs
measure:
  - {name: two_chains.reliability(1), claim: 1 - (1 - p1 * p2 * p3)^2}
  - {name: three_pairs.reliability(1), claim: (1 - (1 - p1)^2) * (1 - (1 - p2)^2) * (1 - (1 - p3)^2)}
