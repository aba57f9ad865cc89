#pragma once

#include <string>
#include <vector>

#include "models/system/spec.hpp"
#include "sim/study/explanation.hpp"

namespace relsim::system {

/// A node's name, or for a block written in place its kind and members: "standby(main, spare)".
std::string title_of(const Spec& spec, NodeId node);

/// The system as a tree of blocks down to its parts, and then each network as a map.
std::vector<Drawing> draw_structure(const Spec& spec);

struct PhaseSystem {
  std::string phases;  ///< The names of those that have this system; empty if all do.
  NodeId node;
};
std::vector<PhaseSystem> systems_by_phase(const Spec& spec);

/// Adds the parts as boxes between two ends, and a map of each network, as far as these fit on a
/// page.
void add_block_diagrams(Explanation& explanation, const Spec& spec);

}  // namespace relsim::system
