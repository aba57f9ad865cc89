#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "models/system/spec.hpp"
#include "sim/exact/decision_diagram.hpp"

namespace relsim::system {

/// Whether a node is up, as a function of which parts are. A standby block counts as up while
/// `need` members are, and time reserves are left out.
struct StructureFunction {
  DecisionDiagram diagram;
  DecisionDiagram::Ref root;
  std::vector<NodeId> parts;  ///< Each variable has an entry.
};

StructureFunction structure_function(const Spec& spec, NodeId subject, const Deadline& deadline);

/// The leaves under `roots`, each once, in a good order for the variables of a decision diagram.
/// Every part under them must be a leaf or lie under one.
std::vector<NodeId> leaves_in_order(const Spec& spec, const std::vector<NodeId>& roots,
                                    const std::function<bool(NodeId)>& is_leaf);

/// By node, the function that is true while it is up.
using NodeFunctions = std::vector<std::optional<DecisionDiagram::Ref>>;

/// Given the functions of the leaves, fills in those of `roots` and the blocks between.
void build_blocks(const Spec& spec, const std::vector<NodeId>& roots, NodeFunctions& functions,
                  DecisionDiagram& diagram, const Deadline& deadline);

}  // namespace relsim::system
