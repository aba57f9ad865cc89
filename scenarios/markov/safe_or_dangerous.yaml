# A controller's self-test catches a share of its faults and shuts the plant down safely. Neither
# failed state is left, so the long run tells which way it ends.
title: A controller that fails safely or dangerously
model: markov
parameters:
  faults: 2e-4 /h
  coverage: 0.9
states: [working, safe, dangerous]
up: [working]
transitions:
  - {from: working, to: safe, rate: coverage * faults}
  - {from: working, to: dangerous, rate: (1 - coverage) * faults}
measure:
  - {name: dangerous.probability, claim: 1 - coverage}
  - {name: dangerous.probability(1 y), claim: (1 - coverage) * (1 - exp(-faults * 8760))}
  - {name: life_quantile(0.1), claim: -ln(0.9) / faults}
