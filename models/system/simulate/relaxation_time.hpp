#pragma once

#include "models/system/qualitative_analysis.hpp"
#include "models/system/simulate/layout.hpp"

namespace relsim::system {

/// About how long the slowest piece of the system takes to forget that it started new.
double relaxation_time(const Layout& layout, const QualitativeAnalysis& analysis);

}  // namespace relsim::system
