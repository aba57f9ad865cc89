#pragma once

#include "models/system/solve/context.hpp"

namespace relsim::system::solver {

/// Throws NoExact if the chain is too large to follow from, or to, each state on its own.
void check_is_small(const Chain& chain);

/// The mean time until the module's only output has been down for `length` without a break.
double mean_time_to_outage_of(double length, Context& context, const Module& module);

}  // namespace relsim::system::solver
