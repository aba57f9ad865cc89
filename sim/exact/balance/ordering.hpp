#pragma once

#include <vector>

#include "sim/exact/chain.hpp"

namespace relsim {

/// The states in an order in which eliminating them adds few transitions.
std::vector<StateIndex> minimum_degree_order(const Chain& chain);

}  // namespace relsim
