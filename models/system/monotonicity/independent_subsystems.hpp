#pragma once

#include <optional>
#include <vector>

#include "models/system/spec.hpp"
#include "sim/study/monotonicity.hpp"

namespace relsim::system {

/// Groups the nodes, stocks, crews and shocks that can act on each other. It goes by references
/// alone, so the groups are the same whatever numbers the scenario is given.
class IndependentSubsystems {
 public:
  /// Each of `whole` is put in one subsystem with all that it holds.
  IndependentSubsystems(const Spec& spec, const std::vector<NodeId>& whole);

  [[nodiscard]] std::size_t of_node(NodeId node) const { return labels_[node]; }
  [[nodiscard]] std::size_t of_stock(std::size_t stock) const { return labels_[stocks_ + stock]; }
  /// Nothing if it belongs to no part, stock, crew or shock.
  [[nodiscard]] std::optional<std::size_t> of_input(const ParameterRole& input) const;

 private:
  std::size_t stocks_, crews_, shocks_;  ///< Where the numbers of each kind start.
  std::vector<std::size_t> labels_;
};

/// The node and all that it holds, ascending.
std::vector<NodeId> nodes_under(const Spec& spec, NodeId node);

/// The nodes that the subject needs all of, as far as plain series blocks can be opened.
std::vector<NodeId> series_members(const Spec& spec, NodeId subject);

}  // namespace relsim::system
