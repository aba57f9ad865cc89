# The kit lasts if s + 1 lives add up to more than the mission. The normal rule for renewals gives
# 89 spares here too; it is listed as an approximation.
title: Lamps for 8000 hours
model: system
parameters: {s: 0}
parts:
  lamp: {life: {law: gamma, mean: 100, sd: 60}, stock: box}
stocks:
  box: {spares: s}
size:
  vary: {s: {from: 0, to: 500}}
  require: [box.sufficiency(8000) >= 95%]
measure: [box.sufficiency(8000)]
run: {precision: 5%}
