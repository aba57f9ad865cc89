# The failure rates sum to 0.0027 /h, and a repair has the rate 0.4 /h. The printed availability is
# 0.9934, but 1 / (1 + 0.0027 / 0.4) is 0.99329526. The slip looks small, and hides 1.6% of the
# down time. So this claim fails.
title: A misprinted availability
model: system
while_down: stop
parts:
  receiver: {life: {law: exponential, rate: 0.0006 /h}, repair: {law: exponential, rate: 0.4 /h}}
  amplifier: {life: {law: exponential, rate: 0.0009 /h}, repair: {law: exponential, rate: 0.4 /h}}
  transmitter: {life: {law: exponential, rate: 0.0012 /h}, repair: {law: exponential, rate: 0.4 /h}}
measure:
  - {name: availability, claim: 0.9934}
