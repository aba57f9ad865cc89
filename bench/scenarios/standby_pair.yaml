title: A warm standby pair with one repairer
model: system
parts:
  unit:
    count: 2
    need: 1
    standby: 0.5
    life: {law: exponential, mean: 100}
    repair: {law: exponential, mean: 10}
    crew: shop
crews:
  shop: {size: 1}
measure: [availability, availability(12), reliability(200), mttf, mean_up_time, mean_down_time]
