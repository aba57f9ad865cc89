# Two failures in the power supply bring the system down, and it takes four among the fans. Yet the
# fans cause 99% of the down time, so a method that counted failures would look in the wrong place.
title: The likeliest cut is not the shortest
model: system
parts:
  power: {count: 2, need: 1, life: {law: exponential, mean: 1e6 h}, repair: {law: exponential, mean: 1 h}}
  fan: {count: 4, need: 1, life: {law: exponential, mean: 3000 h}, repair: {law: exponential, mean: 10 h}}
measure: [unavailability]
run: {precision: 5%}
