#pragma once

#include "sim/sizing/varying_parameters.hpp"

namespace relsim::sizing {

/// Refuses a parameter with `real: true` that gives a number which must be whole. Nearly all its
/// designs would be invalid, and a search would end at one of the few that are not.
void check_whole_inputs(const Problem& problem, const VaryingParameters& varying);

}  // namespace relsim::sizing
