#pragma once

#include <vector>

#include "models/system/spec.hpp"

namespace relsim::system {

/// About how the time up to a horizon falls to the phases.
struct PhaseShares {
  PhaseShares(const Spec& spec, double horizon);

  std::vector<double> shares;
  double cycle = 0;  ///< The time in which each phase begins once.
};

}  // namespace relsim::system
