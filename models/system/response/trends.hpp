#pragma once

#include <span>

#include "models/system/spec.hpp"
#include "sim/study/response.hpp"

namespace relsim::system {

/// Where theory shows a measure to be monotone in these inputs, or to be a product.
Response response_of(const Spec& spec, const Measure& measure, std::span<const Input> inputs);

}  // namespace relsim::system
