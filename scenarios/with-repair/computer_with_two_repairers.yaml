# Three processors share eight memory banks through a control unit. Two banks hold the operating
# system and are vital; of the other six, any one will do. The memory has two repairers, who
# drop other work for a vital bank. Compare computer_with_one_repairer.yaml.
#
# The mean throughput is the sum over all states of their probability times the working processors.
# The claims sum it by hand. The vital banks never wait for the others, and the number of all failed
# banks is a birth-death chain with the weights w. With the vital banks up, the memory is down only
# while all six others are out, which is less likely than the tolerance.
title: A degradable computer with two repairers for its memory
model: system
parameters:
  r: 0.002 / 0.1                     # a bank's failure rate over its repair rate
  p: 0.25 / (0.25 + 0.01)            # the availability of a processor
  control_up: 0.5 / (0.5 + 0.001)
  vital_up: 1 / (1 + r)^2
  w1: 8*r
  w2: w1 * 7*r / 2
  w3: w2 * 6*r / 2
  w4: w3 * 5*r / 2
  w5: w4 * 4*r / 2
  w6: w5 * 3*r / 2
  w7: w6 * 2*r / 2
  w8: w7 * 1*r / 2
  total: 1 + w1 + w2 + w3 + w4 + w5 + w6 + w7 + w8
parts:
  processor: {count: 3, need: 1, life: {law: exponential, rate: 0.01}, repair: {law: exponential, rate: 0.25}}
  control: {life: {law: exponential, rate: 0.001}, repair: {law: exponential, rate: 0.5}}
  vital_bank:
    count: 2
    life: {law: exponential, rate: 0.002}
    repair: {law: exponential, rate: 0.1}
    crew: technicians
    priority: 0
  bank:
    count: 6
    need: 1
    life: {law: exponential, rate: 0.002}
    repair: {law: exponential, rate: 0.1}
    crew: technicians
    priority: 1
crews:
  technicians: {size: 2, order: preemptive}
rewards:
  throughput: system * processor
  banks_per_processor: system * (vital_bank + bank) / max(processor, 1)
measure:
  - {name: throughput, claim: 3 * p * control_up * vital_up}
  - banks_per_processor
  - {name: availability, claim: (1 - (1 - p)^3) * control_up * vital_up, tolerance: 1e-5}
  - {name: technicians.utilization, claim: 1 - (1 + w1 / 2) / total}
