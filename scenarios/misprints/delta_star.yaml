# Handbooks turn the triangle a, c, d of a bridge into a star, each of whose arms fails with the
# product of two chances, and then multiply out. That gives 0.97823781. It is only an approximation,
# since the arms are not independent: the truth is 0.97848. So the first claim fails.
title: The delta-star rule for a bridge
model: system
parameters: {p: 0.9, arm: 1 - (1 - p)^2}
parts:
  a: &link {survival: p}
  b: *link
  c: *link
  d: *link
  e: *link
system:
  network: {a: [in, U], b: [U, out], c: [U, L], d: [in, L], e: [L, out]}
  between: [in, out]
measure:
  - {name: reliability(1), claim: arm * (1 - (1 - arm * p)^2)}
  - {name: unreliability(1), claim: 1 - (2 * p^2 + 2 * p^3 - 5 * p^4 + 2 * p^5)}
run: {precision: 5%}
