# Birnbaum's importance of a part is the reliability with it up less that with it down: the
# probability that it decides. With every p = 1/2 it is the structural weight, and times the part's
# own p it is its contribution, which is what the system loses without it. Rewards spell out the
# three for `left`; `relsim explain` lists them for all parts.
title: The importance of one of two pumps behind a valve
model: system
parameters: {pv: 0.9, pl: 0.8, pr: 0.6}
parts:
  valve: {survival: pv}
  left: {survival: pl}
  right: {survival: pr}
  even_valve: {survival: 0.5}
  even_right: {survival: 0.5}
blocks:
  without_left: {series: [valve, right]}
  even_without_left: {series: [even_valve, even_right]}
system: {series: [valve, {parallel: [left, right]}]}
rewards:
  birnbaum: valve - without_left           # with `left` up, the valve alone decides
  weight: even_valve - even_without_left
  contribution: system - without_left
measure:
  - {name: birnbaum(0), claim: pv * (1 - pr)}
  - {name: weight(0), claim: 1/4}
  - {name: contribution(0), claim: pl * pv * (1 - pr)}
