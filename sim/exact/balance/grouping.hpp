#pragma once

#include <vector>

#include "sim/exact/chain.hpp"

namespace relsim {

/// A group for each state, numbered from 0, of two states or more. `ties` leads from each state to
/// all its neighbours, with the strength of the tie as the rate. No state is grouped by a tie that
/// is weak beside its others, so regions that seldom exchange probability stay apart.
std::vector<StateIndex> group_by_strongest_ties(const Chain& ties);

}  // namespace relsim
