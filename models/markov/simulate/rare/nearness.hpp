#pragma once

#include <vector>

#include "models/markov/prospects.hpp"

namespace relsim::markov {

/// How near each state is to a goal, by the likeliest single route there. It solves no equations.
struct Nearness {
  /// `mission` is infinite for the long run. Only the `possible` states set the scale.
  Nearness(const Chain& chain, const StateSet& goal, const StateSet& possible, double mission);

  /// By state: minus the binary logarithm of that route's chance; infinite if there is none.
  std::vector<double> distances;
  /// By state: one more for each doubling of the chance. Only the goal has the `top`.
  std::vector<int> levels;
  int top = 1;
};

}  // namespace relsim::markov
