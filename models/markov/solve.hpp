#pragma once

#include <vector>

#include "models/markov/spec.hpp"
#include "sim/exact/solution.hpp"

namespace relsim::markov {

/// One solution for each of the spec's measures, in order.
std::vector<Solution> solve(const Spec& spec, const Deadline& deadline);

}  // namespace relsim::markov
