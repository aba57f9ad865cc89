# The mean probability of failure on demand (PFDavg) is the unavailability. The simplified formula
# of IEC 61508-6 gives about 4.5e-6 for these figures, which are an example and of no real device.
title: A safety function on one of two channels
model: system
parameters: {dangerous: 5e-7 /h, coverage: 90%, proof_test: 1 y}
parts:
  channel:
    count: 2
    need: 1
    repair: {law: exponential, mean: 8 h}
    modes:
      detected:
        life: {law: exponential, rate: dangerous * coverage}
        common_cause: 1%
      undetected:
        life: {law: exponential, rate: dangerous * (1 - coverage)}
        common_cause: 2%
        inspect_every: proof_test
measure: [unavailability]
