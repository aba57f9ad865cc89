#pragma once

#include "sim/exact/counts.hpp"

namespace relsim::queue {

using counting::check_spread;
using counting::Counts;
using counting::ExtendedRange;
using counting::max_counts;
using counting::negligible;
using counting::probability_of;

/// The chance that a number of exponential stages, each of this rate, lasts beyond t. A number of
/// 0 or less takes no time.
Probability stages_outlast(const Counts& stages, double rate, double t);

}  // namespace relsim::queue
