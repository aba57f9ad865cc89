# All data are made up. `power` is in MW at the mean wind, so its total is in MWh.
title: A wind farm of 40 turbines over 20 years
model: system
parameters: {teams: 2, spare_gearboxes: 1}
parts:
  gearbox:
    life: {law: weibull, shape: 2.5, mean: 14 y}
    repair: {law: lognormal, mean: 60 h, sd: 20 h}
    crew: technicians
    stock: gearboxes
    cost: {failure: 90000}
  rotor:
    life: {law: weibull, shape: 1.8, mean: 6 y}
    repair: {law: lognormal, mean: 20 h, sd: 10 h}
    restores: 60%
    crew: technicians
    service: {every: 1 y, first: 6 mo, takes: {law: constant, value: 8 h}, restores: 30%}
    defer: true
    priority: 1
    cost: {failure: 18000, planned: 2500}
  converter:
    crew: technicians
    modes:
      trip: {life: {law: exponential, mean: 6 mo}, repair: {law: constant, value: 1 h}, crew: none}
      burnout:
        life: {law: exponential, mean: 4 y}
        repair: {law: lognormal, mean: 10 h, sd: 5 h}
        cost: {failure: 12000}
  substation: {life: {law: exponential, mean: 2 y}, repair: {law: lognormal, mean: 1 d, sd: 12 h}}
crews:
  technicians:
    size: teams
    shifts: {every: 1 d, from: 7 h, to: 19 h}
    travel: {law: uniform, min: 1 h, max: 2 h}
    cost: 180 /h
stocks:
  gearboxes:
    spares: spare_gearboxes
    resupply: {law: lognormal, mean: 4 mo, sd: 1 mo}
    cost: {initial: 230000, order: 230000, holding: 8000 /y}
blocks:
  turbine: {series: [gearbox, rotor, converter], while_down: stop}
  farm: {copies: 40, of: turbine, need: 36}
system: {series: [farm, substation]}
rewards:
  power: 1.1 * turbine * substation
measure:
  - cost(20 y)
  - cost_quantile(20 y, 90%)
  - power.total(20 y)
