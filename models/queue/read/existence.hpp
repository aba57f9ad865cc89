#pragma once

#include <string>

#include "models/queue/spec.hpp"

namespace relsim::queue {

/// Returns why the model has no such measure, with a mend where there is one; else nothing.
std::string why_nonexistent(const Spec& spec, const Measure& measure);

}  // namespace relsim::queue
