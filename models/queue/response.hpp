#pragma once

#include <span>

#include "models/queue/spec.hpp"
#include "sim/study/response.hpp"

namespace relsim::queue {

/// Where theory shows a measure to be monotone in these inputs.
Response response_of(const Spec& spec, const Measure& measure, std::span<const Input> inputs);

}  // namespace relsim::queue
