#pragma once

#include "sim/sizing/search.hpp"

namespace relsim::sizing {

/// The best design that is surely feasible. With none, it is the best whose confidence intervals
/// meet the requirements, or else the one that comes nearest. Null if no valid one was tested.
const Trial* chosen_trial(const Trials& trials);

SizingResult summarize(const Trials& trials, const SearchResult& outcome, const Trial& chosen);

}  // namespace relsim::sizing
