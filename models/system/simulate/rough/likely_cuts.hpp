#pragma once

#include <optional>
#include <vector>

#include "models/system/spec.hpp"
#include "sim/base/deadline.hpp"

namespace relsim::system {

using Cut = std::vector<NodeId>;

/// The minimal cuts that hold nearly all the chance of the last of `blocks` being down, where the
/// `atoms` beneath them are down with these chances (by node). The blocks are ascending. Nothing if
/// there are too many to find.
///
/// It only asks whether the structure works, and shares nothing with the exact solver.
std::optional<std::vector<Cut>> likely_cuts(const Spec& spec, const std::vector<NodeId>& blocks,
                                            const std::vector<NodeId>& atoms,
                                            const std::vector<double>& chances,
                                            const Deadline& deadline);

}  // namespace relsim::system
