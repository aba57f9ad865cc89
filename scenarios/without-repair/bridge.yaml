# The smallest network that is neither series nor parallel.
#
#          a     b
#       +----U----+
#   in -+    | c  +- out
#       +----L----+
#          d     e
title: A bridge of like parts
model: system
parameters:
  rate: 2e-4 /h
  p: exp(-rate * 2000)
parts:
  a: {life: {law: exponential, rate: rate}}
  b: {life: {law: exponential, rate: rate}}
  c: {life: {law: exponential, rate: rate}}
  d: {life: {law: exponential, rate: rate}}
  e: {life: {law: exponential, rate: rate}}
system:
  network: {a: [in, U], b: [U, out], c: [U, L], d: [in, L], e: [L, out]}
  between: [in, out]
measure:
  - {name: reliability(2000), claim: 2*p^2 + 2*p^3 - 5*p^4 + 2*p^5}
  - {name: mttf, claim: 49 / (60 * rate)}
