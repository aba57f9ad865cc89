# No requirement, only a cost: lines are rented, and each lost call forfeits a sale. The cost first
# falls and then rises with the number of lines.
title: Rent against lost calls
model: queue
parameters: {lines: 1, calls: 40 /h, rent: 2, sale: 3}
sources:
  callers: {every: {law: exponential, rate: calls}, to: desk}
stations:
  desk: {servers: lines, places: 0, service: {law: lognormal, mean: 6 min, sd: 4 min}}
size:
  vary: {lines: {from: 1, to: 200}}
  minimize: rent * lines + sale * calls * desk.loss
measure: [desk.loss, desk.busy_servers]
run: {precision: 5%}
