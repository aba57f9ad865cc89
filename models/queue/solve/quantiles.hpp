#pragma once

#include <cstdint>
#include <functional>

#include "sim/exact/solution.hpp"

namespace relsim::queue {

/// The least time that is exceeded with a chance of 1 - level at most. The search starts at
/// `guess`.
double time_quantile(const std::function<Probability(double t)>& exceeds, double level,
                     double guess, const Deadline& deadline);

/// The least count such that it and those below it have a chance of `level`, but for rounding.
double count_quantile(const std::function<Probability(std::int64_t count)>& chance_of, double level,
                      const Deadline& deadline);

}  // namespace relsim::queue
