#pragma once

#include <vector>

#include "models/system/spec.hpp"
#include "sim/exact/solution.hpp"

namespace relsim::system {

/// One solution for each of the spec's measures, in order.
std::vector<Solution> solve(const Spec& spec, const Deadline& deadline);

}  // namespace relsim::system
