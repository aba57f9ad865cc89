#pragma once

#include "models/markov/spec.hpp"
#include "sim/study/explanation.hpp"

namespace relsim::markov {

Explanation explain(const Spec& spec, const ExplainRequest& request, const Deadline& deadline);

}  // namespace relsim::markov
