#pragma once

#include "models/system/solve/process.hpp"

namespace relsim::system::solver {

/// A unit in use and its spare, neither with atoms in its life.
struct Pair {
  Law main, spare;
  double idle_ageing = 0;  ///< Of the spare.
  double success = 1;      ///< Of the switch-over.
  double overload = 1;     ///< The factor on the ageing of either once the other has failed.
};

/// By one integral over the time of the first failure.
Process pair_process(const Pair& pair, const Deadline& deadline);

}  // namespace relsim::system::solver
