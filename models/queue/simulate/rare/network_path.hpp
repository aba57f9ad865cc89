#pragma once

#include <memory>

#include "models/queue/spec.hpp"
#include "sim/rare/path.hpp"

namespace relsim::queue {

/// Its columns are the measure's numerator and denominator. The spec must outlive it.
std::unique_ptr<Path> make_path(const Spec& spec, const Measure& measure, bool coarse);

}  // namespace relsim::queue
