# Each bit of a word, the parity bit among them, is flipped with the chance p. The check notices an
# odd number of flips, and misses an even one. In a reward, `bit` is the number left sound.
title: What a parity bit misses
model: system
parameters: {bits: 9, p: 0.02}
parts:
  bit: {count: bits, survival: 1 - p}
rewards:
  noticed: bits - bit - 2 * floor((bits - bit) / 2)
  missed: bit < bits and floor((bits - bit) / 2) == (bits - bit) / 2
measure:
  - {name: noticed(1), claim: (1 - (1 - 2 * p)^bits) / 2}
  - {name: missed(1), claim: (1 + (1 - 2 * p)^bits) / 2 - (1 - p)^bits}
run: {precision: 2%}
