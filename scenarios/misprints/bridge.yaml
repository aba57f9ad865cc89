# A handbook gives 0.9999 for this bridge. With p = exp(-0.05), its own formula
# 2p^2 + 2p^3 - 5p^4 + 2p^5 gives 0.99503859: fifty times as many failures. So this claim fails.
title: A misprinted bridge
model: system
parts:
  a: &link {life: {law: exponential, rate: 0.0005 /h}}
  b: *link
  c: *link
  d: *link
  e: *link
system:
  network: {a: [in, U], b: [U, out], c: [U, L], d: [in, L], e: [L, out]}
  between: [in, out]
measure:
  - {name: reliability(100 h), claim: 0.9999}
run: {precision: 5%}
