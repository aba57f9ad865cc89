#pragma once

#include <span>

#include "models/queue/spec.hpp"
#include "sim/study/monotonicity.hpp"

namespace relsim::queue {

/// Where theory shows a measure to be monotone in these inputs.
MeasureMonotonicity monotonicity_of(const Spec& spec, const Measure& measure,
                                    std::span<const ParameterRole> inputs);

}  // namespace relsim::queue
