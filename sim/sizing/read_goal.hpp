#pragma once

#include "sim/sizing/varying_parameters.hpp"

namespace relsim::sizing {

/// Reads `require` and the objective, and appends to `measures` those that it does not yet hold.
/// `bare` is some valid design, whose model tells a measure's name from a parameter's.
Goal read_goal(const Fields& size, const Space& space, const VaryingParameters& varying,
               Design& bare, std::vector<GoalMeasure>& measures);

}  // namespace relsim::sizing
