# Discrete time: one step for each packet. The channel loses packets only while it is noisy, so
# losses come in bursts. What a state's probabilities leave of 1 stays put.
title: A channel that loses packets in bursts
model: markov
time: discrete
parameters:
  onset: 0.02
  relief: 0.25
states: [clear, noisy]
up: [clear]
transitions:
  - {from: clear, to: noisy, probability: onset}
  - {from: noisy, to: clear, probability: relief}
rewards:
  loss: {noisy: 0.6}
measure:
  - {name: loss, claim: 0.6 * onset / (onset + relief)}
  - {name: noisy.probability(5), claim: onset / (onset + relief) * (1 - (1 - onset - relief)^5)}
  - {name: mean_down_time, claim: 1 / relief}      # the length of a burst, in packets
  - {name: reliability(20), claim: (1 - onset)^20}
