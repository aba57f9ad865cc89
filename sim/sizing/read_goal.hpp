#pragma once

#include "sim/sizing/moving.hpp"

namespace relsim::sizing {

/// Reads `require` and the objective, and appends to `measures` those that it does not yet hold.
/// `bare` is some valid design, whose model tells a measure's name from a parameter's.
Goal read_goal(const Fields& size, const Space& space, const Moving& moving, Design& bare,
               std::vector<GoalMeasure>& measures);

}  // namespace relsim::sizing
