#pragma once

#include <vector>

#include "sim/exact/chain.hpp"

namespace relsim {

/// A group of two or more for each state of an irreducible chain, numbered from 0. A state joins
/// one to which it is likely to go, and so has much the same future. Where it comes from must not
/// count: that would put a trap in one group with the passage that leads to it.
std::vector<StateIndex> group_by_likeliest_steps(const Chain& chain);

}  // namespace relsim
