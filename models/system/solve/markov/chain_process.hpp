#pragma once

#include "models/system/solve/context.hpp"
#include "models/system/solve/process.hpp"

namespace relsim::system::solver {

/// The module as a Markov chain. Throws NoExact if it is none, or has too many states.
Process chain_process(Context& context, const Module& module, View view,
                      std::size_t max_states = max_chain_states);

}  // namespace relsim::system::solver
