#pragma once

#include "models/system/qualitative_analysis.hpp"
#include "sim/study/explanation.hpp"

namespace relsim::system {

Explanation explain(const Spec& spec, const QualitativeAnalysis& analysis,
                    const ExplainRequest& request, const Deadline& deadline);

}  // namespace relsim::system
