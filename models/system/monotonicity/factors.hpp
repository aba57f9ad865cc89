#pragma once

#include <optional>
#include <span>

#include "models/system/spec.hpp"
#include "sim/study/monotonicity.hpp"

/// The reliability or availability of a series is the product of that of its independent pieces.
namespace relsim::system {

std::optional<MeasureMonotonicity::Product> product_of(const Spec& spec, const Measure& measure,
                                                       std::span<const ParameterRole> inputs);

/// A spec whose measures are the factors of such a product.
Spec spec_of_factors(const Spec& spec, const Measure& measure);

}  // namespace relsim::system
