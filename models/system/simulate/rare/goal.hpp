#pragma once

#include <optional>
#include <utility>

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
  bool loses_demands = false;
  /// For a cost: what a unit of time down adds to it, and what an outage does.
  std::optional<std::pair<double, double>> prices;

  [[nodiscard]] bool is_reached(const SystemSimulator& simulator) const {
    if (!is_stock) return !simulator.is_up(subject);
    const Inventory& inventory = simulator.inventory();
    if (!loses_demands) return inventory.backorders(subject) > 0;
    // A lost demand leaves no trace but in the count.
    return counts == Counts::first_event ? inventory.shortages(subject) > 0
                                         : inventory.on_hand(subject) == 0;
  }
};

}  // namespace relsim::system
