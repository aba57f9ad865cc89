#pragma once

#include "sim/exact/solution.hpp"

namespace relsim {

/// These give P(exactly k) and P(at least k) for n independent trials. Each keeps relative accuracy
/// whether success or failure is rare.
double exactly(int k, int n, Probability success);
Probability at_least(int k, int n, Probability success);

}  // namespace relsim
