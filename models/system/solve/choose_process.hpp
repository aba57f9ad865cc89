#pragma once

#include "models/system/solve/context.hpp"
#include "models/system/solve/process.hpp"

namespace relsim::system::solver {

/// The best method for the module. Throws NoExact, with the reason, if none applies.
Process choose_process(Context& context, const Module& module, View view);
/// Tries only the methods that may be preferred to a Markov chain.
std::optional<Process> process_without_chain(Context& context, const Module& module, View view);

}  // namespace relsim::system::solver
