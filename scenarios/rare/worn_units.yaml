# No law is exponential, so each copy of a path draws its pending times anew, given their ages.
title: Three units that wear out
model: system
parts:
  unit:
    count: 3
    need: 1
    life: {law: weibull, shape: 2, scale: 9000 h}
    repair: {law: lognormal, mean: 8 h, sd: 4 h}
measure: [unavailability]
run: {precision: 5%}
