#pragma once

#include <memory>

#include "models/system/qualitative_analysis.hpp"
#include "models/system/simulate/layout.hpp"
#include "sim/rare/path.hpp"

namespace relsim::system {

/// Null for a measure that is not of a rare event, or a system on which splitting would not hold.
std::shared_ptr<const RareEventMethod> rare_method(const Spec& spec,
                                                   const QualitativeAnalysis& analysis,
                                                   std::shared_ptr<const Layout> layout,
                                                   std::size_t index);

}  // namespace relsim::system
