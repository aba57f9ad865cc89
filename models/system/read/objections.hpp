#pragma once

#include <string>

#include "models/system/qualitative_analysis.hpp"

namespace relsim::system {

/// Returns why the model has no such measure, with a mend; empty if it has.
std::string objection_to(const Measure& measure, const Spec& spec,
                         const QualitativeAnalysis& analysis);

}  // namespace relsim::system
