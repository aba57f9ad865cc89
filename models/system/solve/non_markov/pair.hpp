#pragma once

#include "models/system/solve/process.hpp"

namespace relsim::system::solver {

/// A unit in use and its spare, neither with atoms in its life.
struct Pair {
  Law main, spare;
  double idle_ageing = 0;  ///< The factor on the spare's ageing.
  double success = 1;      ///< The chance that the switch-over succeeds.
  /// The factors on the ageing of each once the other has failed.
  double main_overload = 1, spare_overload = 1;
};

/// Solves the pair by one integral over the time of the first failure.
Process pair_process(const Pair& pair, const Deadline& deadline);

}  // namespace relsim::system::solver
