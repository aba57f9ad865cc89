# How many units should each of five stages have, if all may weigh 60 kg? The printed answer is 11,
# 6, 6, 10 and 8. Those weigh 102 kg, so this claim fails. The best design within the limit has 7,
# 4, 4, 6 and 4 units, and a reliability of 0.9105.
title: A printed optimum that breaks its own limit
model: system
parameters: {n1: 11, n2: 6, n3: 6, n4: 10, n5: 8}
parts:
  stage1: {count: n1, need: 1, survival: 0.42}
  stage2: {count: n2, need: 1, survival: 0.69}
  stage3: {count: n3, need: 1, survival: 0.72}
  stage4: {count: n4, need: 1, survival: 0.49}
  stage5: {count: n5, need: 1, survival: 0.56}
rewards:
  kilograms: 2*n1 + 3*n2 + 2*n3 + 1*n4 + 5*n5
measure:
  - reliability(1)
  - {name: kilograms(0), claim: 60}
run: {precision: 5%}
