#pragma once

#include <functional>
#include <vector>

#include "models/system/spec.hpp"
#include "sim/exact/decision_diagram.hpp"

namespace relsim::system {

/// The network's members in the order in which `network_diagram` decides them.
std::vector<NodeId> members_in_order(const Network& network);

/// Whether the network is up, from the function `up` of each member. It takes the links one by one
/// and remembers only who reaches whom among the vertices that have links still to come.
DecisionDiagram::Ref network_diagram(const Network& network,
                                     const std::function<DecisionDiagram::Ref(NodeId)>& up,
                                     DecisionDiagram& diagram, const Deadline& deadline);

/// Whether it is up in one state of its members. This is not the simulator's search, so that each
/// checks the other.
bool is_connected(const Network& network, const std::function<bool(NodeId)>& is_up);

}  // namespace relsim::system
