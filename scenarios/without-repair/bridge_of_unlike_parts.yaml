# Like parts hide a formula that mixes two of them up, so check a formula with unlike ones too. This
# one splits on the middle link: with it, two parallel pairs in series; without it, two chains.
title: A bridge of unlike parts
model: system
parameters:
  pa: 0.95
  pb: 0.7
  pc: 0.6
  pd: 0.55
  pe: 0.85
  with_c: (1 - (1 - pa) * (1 - pd)) * (1 - (1 - pb) * (1 - pe))
  without_c: 1 - (1 - pa * pb) * (1 - pd * pe)
parts:
  a: {survival: pa}
  b: {survival: pb}
  c: {survival: pc}
  d: {survival: pd}
  e: {survival: pe}
system:
  network: {a: [in, U], b: [U, out], c: [U, L], d: [in, L], e: [L, out]}
  between: [in, out]
measure:
  - {name: reliability(1), claim: pc * with_c + (1 - pc) * without_c}
