#pragma once

#include "sim/study/sizing/search.hpp"

namespace relsim::sizing {

/// The best design or, with none, the one that comes nearest. Nothing if no valid one was tested.
const Trial* chosen_trial(const Trials& trials);

SizingResult summarize(const Trials& trials, const Finding& finding, const Trial& chosen);

}  // namespace relsim::sizing
