#pragma once

#include "models/system/solve/context.hpp"
#include "models/system/solve/process.hpp"

namespace relsim::system::solver {

/// The module as a Markov chain. Throws NoExact if it is none, or has too many states.
Process chain_process(Context& context, const Module& module, View view,
                      std::size_t max_states = max_chain_states);

/// The mean time until the module's only output has been down for `length` without a break.
double mean_time_to_outage_of(double length, Context& context, const Module& module);

}  // namespace relsim::system::solver
