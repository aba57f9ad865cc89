# Paths overlap, so their probabilities do not add. The orthogonal form makes them disjoint:
#   ab + ac + cd  =  ab + a(not b)c + (not a)cd
# and the probabilities of these terms do add. `relsim explain` prints such a form for any structure.
title: From minimal paths to a sum of disjoint terms
model: system
parameters: {pa: 0.9, pb: 0.8, pc: 0.7, pd: 0.6}
parts:
  a: {survival: pa}
  b: {survival: pb}
  c: {survival: pc}
  d: {survival: pd}
system: {paths: [[a, b], [a, c], [c, d]]}
measure:
  - {name: reliability(1), claim: pa * pb + pa * (1 - pb) * pc + (1 - pa) * pc * pd}
