# All data are made up. The mean probability of failure on demand (PFDavg) is the unavailability.
title: A trip on two of three transmitters, with two valves tested in turn
model: system
parameters: {proof_test: 1 y, partial_test: 3 mo}
parts:
  transmitter:
    count: 3
    need: 2
    repair: {law: exponential, mean: 8 h}
    modes:
      detected: {life: {law: exponential, rate: 2700 FIT}, common_cause: 2%}
      undetected: {life: {law: exponential, rate: 300 FIT}, common_cause: 5%, inspect_every: proof_test}
  valve_a:
    repair: {law: exponential, mean: 1 d}
    inspect_every: proof_test
    modes:
      sticks:
        description: A partial stroke finds this.
        life: {law: exponential, rate: 1800 FIT}
        inspect_every: partial_test
      leaks: {life: {law: exponential, rate: 1200 FIT}}
  valve_b:
    description: Its tests fall halfway between those of the other valve.
    repair: {law: exponential, mean: 1 d}
    inspect_every: proof_test
    inspect_first: proof_test / 2
    modes:
      sticks:
        life: {law: exponential, rate: 1800 FIT}
        inspect_every: partial_test
        inspect_first: partial_test / 2
      leaks: {life: {law: exponential, rate: 1200 FIT}}
shocks:
  fouling: {every: {law: exponential, rate: 60 FIT}, fails: [valve_a, valve_b]}
blocks:
  valves: {parallel: [valve_a, valve_b]}
system: {series: [transmitter, valves]}
measure: [unavailability]
