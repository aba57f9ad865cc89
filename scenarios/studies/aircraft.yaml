# All data are made up. Each phase needs its own equipment, and nothing is repaired in the air.
title: A flight of a twin-engined aircraft
model: system
parts:
  left_engine: {life: {law: exponential, rate: 20 FPMH}}
  right_engine: {life: {law: exponential, rate: 20 FPMH}}
  hydraulics: {count: 3, need: 1, life: {law: exponential, rate: 150 FPMH}, common_cause: 0.1%}
  generator: {count: 2, need: 1, life: {law: exponential, rate: 300 FPMH}}
  ram_air_turbine: {life: {law: exponential, rate: 1000 FPMH}, fails_to_start: 1%}
  gear_actuator: {count: 2, need: 1, life: {law: exponential, rate: 60 FPMH}}
blocks:
  thrust: {parallel: [left_engine, right_engine]}
  electrics: {standby: [generator, ram_air_turbine]}
  in_flight: {series: [thrust, hydraulics, electrics]}
system: in_flight
phases:
  take_off:
    lasts: 1 min
    system: {series: [left_engine, right_engine, hydraulics, electrics]}
    load: {left_engine: 3, right_engine: 3}
  climb: {lasts: 25 min, load: {left_engine: 2, right_engine: 2}}
  cruise: {lasts: 7 h}
  landing: {lasts: 30 min, system: {series: [in_flight, gear_actuator]}}
  parked: {load: 0}
measure: [unreliability(8 h)]
