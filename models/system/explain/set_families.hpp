#pragma once

#include <span>

#include "sim/exact/minimal_sets.hpp"
#include "sim/study/explanation.hpp"

/// Sums over a family of minimal sets, which may be far too large to go through.
namespace relsim::system {

/// Counts the sets of the few smallest sizes into the structure's `cuts_by_size`.
void count_by_size(const MinimalSets& cuts, Structure& structure, const Deadline& deadline);

/// The chance that no set has all its events happen, if the sets were independent of each other.
/// `events` has the chance of each variable's.
Probability chance_of_no_set(const MinimalSets& sets, std::span<const Probability> events,
                             const Deadline& deadline);

}  // namespace relsim::system
