#pragma once

#include "models/system/outlook.hpp"

namespace relsim::system {

/// About how long the slowest piece of the system takes to forget that it started new.
double settling_time(const Spec& spec, const Outlooks& outlooks);

/// Units whose cycles are all of nearly one length start in step, and drift apart more slowly than
/// any warm-up. Their long run does not depend on the start, so it is begun out of step.
struct Stagger {
  NodeId part;
  double cycle;  ///< Its mean length, as life used up.
};
std::vector<Stagger> staggers(const Spec& spec);

}  // namespace relsim::system
