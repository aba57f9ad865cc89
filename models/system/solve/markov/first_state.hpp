#pragma once

#include "models/system/solve/markov/chain_layout.hpp"

namespace relsim::system::solver {

/// Draws the state before anything takes place at time 0: all units are sound, at their age.
StateEncoding first_state(const ChainLayout& layout, Chance& chance);

}  // namespace relsim::system::solver
