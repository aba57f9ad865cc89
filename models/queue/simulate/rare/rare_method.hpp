#pragma once

#include <memory>

#include "models/queue/spec.hpp"
#include "sim/rare/path.hpp"

namespace relsim::queue {

/// Null for a measure that is not of a rare event. The spec must outlive the result.
std::shared_ptr<const RareEventMethod> rare_method(const Spec& spec, const Measure& measure,
                                                   std::size_t index);

}  // namespace relsim::queue
