#pragma once

#include <vector>

#include "sim/exact/chain.hpp"

// What follows from a chain's graph alone, whatever its rates.

namespace relsim {

/// Marks the states that the chain can ever be in.
std::vector<bool> reachable(const Chain& chain, const Distribution& initial);

/// The sets of states that the chain can enter and that all lead to each other.
struct Classes {
  /// No class leads to an earlier one. The states of each are ascending.
  std::vector<std::vector<StateIndex>> members;
  std::vector<bool> closed;  ///< It says whether each class is never left.
};

Classes communicating_classes(const Chain& chain, const Distribution& initial);

/// The sets of states that the chain can enter, never leaves, and moves all around in. The states
/// of each are ascending.
std::vector<std::vector<StateIndex>> closed_classes(const Chain& chain,
                                                    const Distribution& initial);

bool surely_reaches(const Chain& chain, const Distribution& initial,
                    const std::vector<bool>& targets);

}  // namespace relsim
