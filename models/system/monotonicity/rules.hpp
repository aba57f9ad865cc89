#pragma once

#include <span>

#include "models/system/spec.hpp"
#include "sim/study/monotonicity.hpp"

namespace relsim::system {

/// Where theory shows a measure to be monotone in these inputs, or to be a product.
MeasureMonotonicity monotonicity_of(const Spec& spec, const Measure& measure,
                                    std::span<const ParameterRole> inputs);

}  // namespace relsim::system
