#pragma once

#include "sim/sizing/varying_parameters.hpp"

namespace relsim::sizing {

/// Follows the varied parameters to the model's inputs, and asks the model how the measures answer
/// to those. Fills in the measures' trends and factors, `coupled`, and what each axis counts.
void learn_structure(Problem& problem, const VaryingParameters& varying);

}  // namespace relsim::sizing
