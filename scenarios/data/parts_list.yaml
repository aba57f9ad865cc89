# The parts come from a spreadsheet, and are all in series. A unit's rate is its FIT figure times
# its factors. `relsim explain` ranks the parts by their share of the failures.
title: A controller, from its parts list
model: system
parts_from: controller_parts.csv
parameters:
  # Count x FIT x factors, summed over the rows.
  total: 672 + 720 + 1728 + 828 + 432 + 1080 + 21000 + 36000
measure:
  - {name: mttf, claim: 1e9 / total}
  - {name: reliability(1 y), claim: exp(-8760 * total / 1e9)}
