#pragma once

#include <vector>

#include "models/system/spec.hpp"

namespace relsim::system {

/// Where a path stands in its mission. In the long run, `mission` is infinite.
struct Epoch {
  double now = 0;
  double mission;
  /// Parts with `survival` are decided one by one in this time at the start, as if by lives.
  double prelude = 0;
  /// In the long run, a part's chance of being unsound is held between these.
  double least_unsound = 0;
  double max_unsound = 1;
};

/// The mean rates at which units go out, and the demands that this puts on the stocks.
struct UnitRates {
  UnitRates(const Spec& spec, const Epoch& epoch);

  /// Each is for one unit in use.
  struct Rates {
    double failures = 0;
    double planned = 0;
    double shocks = 0;        ///< The rate of the shocks that strike the part.
    double shock_chance = 0;  ///< The greatest chance that one of them fails the unit.
    double unsound = 0;       ///< The chance that it will turn out unsound from the start.

    [[nodiscard]] double total() const { return failures + planned + shocks * shock_chance; }
  };
  std::vector<Rates> parts;
  std::vector<double> demands;  ///< By stock.
  double outside = 0;           ///< The rate of all shocks, outside demands, and changes of phase.
  double total = 0;             ///< The same, and of all units going out.
};

/// The chance that a switch-over fails or takes time, with its switch part up.
double switch_failure(const Switch& rules);
/// How long a unit is out if its spare and its repairer are at hand.
double rough_outage(const Part& part);
/// The chance that a node goes down by failed starts when it is put to use.
double start_failure(const Spec& spec, NodeId node);
/// The node and all beneath it, switch parts included, ascending.
std::vector<NodeId> support_of(const Spec& spec, NodeId node);

}  // namespace relsim::system
