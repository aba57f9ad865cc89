#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "sim/exact/decision_diagram.hpp"

namespace relsim {

/// The values ascend.
using VariableSet = std::vector<DecisionDiagram::Variable>;

/// A family of sets that may be far too many to list.
struct MinimalSets {
  std::string count;                  ///< This counts them all, in decimal digits.
  std::vector<VariableSet> smallest;  ///< It lists as many as were asked for, smallest first.
  /// All the sets as a zero-suppressed diagram: a node stands for the sets of `low`, and those of
  /// `high` with its variable added. The node `always` is the empty set.
  std::vector<DecisionDiagram::Node> nodes;
  DecisionDiagram::Ref root = DecisionDiagram::never;
};

/// The minimal sets of variables that, by all having `value`, give a function that value: the
/// minimal paths for true, the minimal cuts for false. No variable may make the function false by
/// turning true. Throws NoExact if the family takes more than `DecisionDiagram::max_nodes` nodes.
MinimalSets minimal_sets(const DecisionDiagram& diagram, DecisionDiagram::Ref function, bool value,
                         std::size_t max_listed, const Deadline& deadline);

/// The minimal sets that share a member with each of `sets`: the cuts of paths, or the reverse.
MinimalSets minimal_hitting_sets(const std::vector<VariableSet>& sets, std::size_t max_listed,
                                 const Deadline& deadline);

}  // namespace relsim
