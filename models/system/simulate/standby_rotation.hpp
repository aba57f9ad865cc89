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

/// About how much blocks that switch back use a node.
struct Usage {
  double share = 0;  ///< Of all time.
  double call = 0;   ///< How long one spell of use lasts; 0 for a node that is not called.
};
std::vector<Usage> usages_of(const Spec& spec, const std::vector<double>& lives);

}  // namespace relsim::system
