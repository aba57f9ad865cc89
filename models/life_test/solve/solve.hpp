#pragma once

#include <vector>

#include "models/life_test/spec.hpp"
#include "sim/exact/solution.hpp"

namespace relsim::life_test {

std::vector<Solution> solve(const Spec& spec, const Deadline& deadline);

}  // namespace relsim::life_test
