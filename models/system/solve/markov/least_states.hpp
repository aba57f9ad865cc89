#pragma once

#include "models/system/solve/markov/chain_layout.hpp"

namespace relsim::system::solver {

/// A chain that never ends has at least so many states, so that a hopeless one is given up at once.
double least_states(const ChainLayout& layout);

}  // namespace relsim::system::solver
