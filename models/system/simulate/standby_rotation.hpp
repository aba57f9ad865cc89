#pragma once

#include <vector>

#include "models/system/spec.hpp"

namespace relsim::system {

/// About how long the slowest standby block takes to go through its members. Nothing switches back,
/// so a member with redundancy or spares of its own stays in use for many lives of its units, and
/// the long run has not begun before then. `lives` has the mean life of each part's units.
double longest_rotation(const Spec& spec, const std::vector<double>& lives);

/// Whether the node is in a standby block that does not switch back.
bool may_keep_its_place(const Spec& spec, NodeId node);

/// Returns by node about the share of time for which blocks that switch back have it in use.
std::vector<double> shares_in_use(const Spec& spec, const std::vector<double>& lives);

}  // namespace relsim::system
