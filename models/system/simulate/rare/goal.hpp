#pragma once

#include "models/system/measure_traits.hpp"
#include "models/system/simulate/system_simulator.hpp"

namespace relsim::system {

/// What the rare events add to: the outages of a node, or the shortages of a stock.
struct Goal {
  using Counts = MeasureTraits::Counts;

  std::size_t subject = 0;
  bool is_stock = false;
  Counts counts = Counts::time;
  double mission = never;
  /// Parts with `survival` are decided one by one in this instant at the start, as if by lives.
  double prelude = 0;

  [[nodiscard]] bool is_reached(const SystemSimulator& simulator) const {
    return is_stock ? simulator.inventory().backorders(subject) > 0 : !simulator.is_up(subject);
  }
};

}  // namespace relsim::system
