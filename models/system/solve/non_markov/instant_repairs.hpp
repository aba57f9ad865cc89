#pragma once

#include "models/system/solve/context.hpp"
#include "models/system/solve/span.hpp"

namespace relsim::system::solver {

/// Returns the weighted number of units that go out of a part on which all work takes no time: each
/// mode then runs its own course between two services. Nothing where that fails or is not needed.
std::optional<Exact> with_instant_repairs(const Context& context, const Module& module,
                                          const OutWeights& weights, Span span);

}  // namespace relsim::system::solver
