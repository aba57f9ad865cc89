# Faults are seeded into a program, and testing finds any fault with one and the same chance. Mills
# estimates the program's own faults as seeded x own found / seeded found: 20, 9 and 16 give 11.25.
# In a reward, a part's name is the number of its faults that are still hidden.
title: Mills's estimate of the faults in a program
model: system
parameters: {own: 12, seeded: 20, finds: 0.8}
parts:
  own_faults: {count: own, survival: 1 - finds}
  seeded_faults: {count: seeded, survival: 1 - finds}
rewards:
  own_found: own - own_faults
  seeded_found: seeded - seeded_faults
  chapman: (seeded + 1) * (own - own_faults) / (seeded - seeded_faults + 1)
measure:
  - {name: worked_example, is: 20 * 9 / 16, claim: 11.25}
  # The rule is right for the mean counts.
  - {name: mills, is: seeded * own_found(1) / seeded_found(1), claim: own}
  # For one test, adding 1 to both seeded counts avoids a division by 0 and nearly all the bias.
  - {name: chapman(1), claim: own * (1 - (1 - finds)^(seeded + 1))}
