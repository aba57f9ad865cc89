#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "sim/exact/decision_diagram.hpp"

// The routes from a node of a diagram down to the constant `always`. Nodes 0 and 1 are the
// constants, and every other node comes after its children.

namespace relsim {

struct Decision {
  DecisionDiagram::Variable variable;
  bool value;
};

using Route = std::vector<Decision>;

/// In decimal digits, since no integer type is sure to hold it.
std::string count_routes(std::span<const DecisionDiagram::Node> nodes, DecisionDiagram::Ref root,
                         const Deadline& deadline);

/// Returns at most `most` routes, and 20 million decisions in all. Those come first on which the
/// fewest variables have the value `costly`.
std::vector<Route> cheapest_routes(std::span<const DecisionDiagram::Node> nodes,
                                   DecisionDiagram::Ref root, bool costly, std::size_t most,
                                   const Deadline& deadline);

/// The nodes up to `root`.
std::vector<DecisionDiagram::Node> nodes_of(const DecisionDiagram& diagram,
                                            DecisionDiagram::Ref root);

/// Marks the nodes, up to `root`, that lie under it.
std::vector<bool> nodes_under(std::span<const DecisionDiagram::Node> nodes,
                              DecisionDiagram::Ref root);

}  // namespace relsim
