# A cutting tool goes blunt before it breaks. A blunt one works more slowly, and is often noticed
# and reground in time.
title: A tool that goes blunt, then breaks
model: markov
parameters:
  blunting: 0.05 /h
  regrinding: 0.2 /h
  breaking: 0.04 /h
  replacing: 0.5 /h
states: [sharp, blunt, broken]
up: [sharp, blunt]
transitions:
  - {from: sharp, to: blunt, rate: blunting}
  - {from: blunt, to: sharp, rate: regrinding}
  - {from: blunt, to: broken, rate: breaking}
  - {from: broken, to: sharp, rate: replacing}
rewards:
  pieces_per_hour: {sharp: 40, blunt: 25}   # a state that is not named earns 0
measure:
  - {name: mttf, claim: (blunting + regrinding + breaking) / (blunting * breaking)}
  - {name: mean_down_time, claim: 1 / replacing}
  - availability
  - reliability(40 h)
  - hazard(40 h)
  - blunt.probability(8 h)
  - pieces_per_hour
