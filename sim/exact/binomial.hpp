#pragma once

#include "sim/exact/solution.hpp"

namespace relsim {

/// That exactly k, or at least k, of n independent trials succeed. Each keeps its relative accuracy
/// whether success or failure is rare.
double exactly(int k, int n, Probability success);
Probability at_least(int k, int n, Probability success);

}  // namespace relsim
