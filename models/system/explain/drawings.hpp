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

/// The parts as boxes between two ends, and a map of each network, as far as these fit on a page.
std::vector<Drawing> draw_block_diagram(const Spec& spec);

}  // namespace relsim::system
