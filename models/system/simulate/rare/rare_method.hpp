#pragma once

#include <memory>

#include "models/system/qualitative_analysis.hpp"
#include "models/system/simulate/layout.hpp"
#include "models/system/simulate/observable.hpp"
#include "sim/rare/path.hpp"

namespace relsim::system {

/// Null for a measure that is not of a rare event, or a system on which splitting would not hold.
/// `index` is the number that the measure has as a target. The `extra` observables get the first
/// columns; they must be integrals that grow only while the measure's subject is down.
std::shared_ptr<const RareEventMethod> rare_method(std::shared_ptr<const Layout> layout,
                                                   const QualitativeAnalysis& analysis,
                                                   Measure measure, std::size_t index,
                                                   std::vector<Observable> extra = {});

}  // namespace relsim::system
