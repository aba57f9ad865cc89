#pragma once

#include "sim/sizing/trials.hpp"

namespace relsim::sizing {

struct ByParts {
  /// The best design or, if none is feasible, one that comes near; it may be missing.
  const Trial* found = nullptr;
  bool proven = false;
  std::vector<const Trial*> curve;  ///< The best designs for looser and tighter limits.
};

/// The optimum from exact values, if the goal separates into groups of axes.
ByParts optimize_by_parts(Trials& trials);

}  // namespace relsim::sizing
