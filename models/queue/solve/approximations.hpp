#pragma once

#include <vector>

#include "models/queue/spec.hpp"
#include "sim/exact/solution.hpp"

namespace relsim::queue {

/// Kingman's or Allen and Cunneen's rule, for the means of a station with unlimited places.
std::vector<Approximation> approximations_of(const Spec& spec, const Measure& measure,
                                             const Deadline& deadline);

}  // namespace relsim::queue
