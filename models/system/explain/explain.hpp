#pragma once

#include "models/system/spec.hpp"
#include "sim/study/explanation.hpp"

namespace relsim::system {

Explanation explain(const Spec& spec, const ExplainRequest& request, const Deadline& deadline);

}  // namespace relsim::system
