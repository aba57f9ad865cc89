#pragma once

#include "sim/sizing/moving.hpp"

namespace relsim::sizing {

/// Follows the varied parameters to the model's inputs, and asks the model how the measures answer
/// to those. Fills in the measures' trends and factors, `entangled`, and what each axis counts.
void learn_structure(Problem& problem, const Moving& moving);

}  // namespace relsim::sizing
