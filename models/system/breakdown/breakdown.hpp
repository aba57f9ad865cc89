#pragma once

#include "models/system/qualitative_analysis.hpp"
#include "sim/study/explanation.hpp"

namespace relsim::system {

/// Simulates where the system's time down, losses and costs come from, if the request allows that.
/// What it cannot find is listed as left out.
void add_breakdown(Explanation& explanation, const Spec& spec, const QualitativeAnalysis& analysis,
                   const ExplainRequest& request, const Deadline& deadline);

}  // namespace relsim::system
