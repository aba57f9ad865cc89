#pragma once

#include <optional>

#include "models/system/spec.hpp"
#include "sim/exact/minimal_sets.hpp"
#include "sim/study/explanation.hpp"

namespace relsim::system {

/// All minimal sets of a node, as far as they were found.
struct PathsAndCuts {
  Structure structure;
  std::vector<NodeId> parts;  ///< By variable.
  std::optional<MinimalSets> paths, cuts;
};

/// It lists at most `limit` of each kind.
PathsAndCuts find_paths_and_cuts(const Spec& spec, NodeId subject, std::size_t limit,
                                 const Deadline& deadline);

}  // namespace relsim::system
