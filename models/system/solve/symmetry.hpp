#pragma once

#include <optional>
#include <vector>

#include "models/system/solve/modules.hpp"

namespace relsim::system::solver {

/// Orders parts as they are written, with the copies of one side by side.
[[nodiscard]] inline std::pair<NodeId, NodeId> written_order(const Spec& spec, NodeId node) {
  return {spec.is_copied(node) ? spec.copies[*spec.copy_group[node]].nodes.front() : node, node};
}

/// Which copies can stand for each other.
class CopySymmetry {
 public:
  CopySymmetry(const Spec& spec, const Dependence& dependence);

  /// Returns the copies of a node whose values may differ: all of them if units that go out at one
  /// instant are served in the order of their copies, and else the node alone.
  [[nodiscard]] std::vector<NodeId> distinct_copies(NodeId node) const {
    return are_exchangeable_ ? std::vector{node} : spec_->copies_of(node);
  }

  /// Fills in `Module::symmetries`. Whatever is asked of the modules must be the same for any order
  /// of the copies, apart from those that hold `tagged`.
  void lump(std::vector<Module>& modules, std::optional<NodeId> tagged) const;

 private:
  const Spec* spec_;
  std::vector<Symmetry> sets_;
  bool are_exchangeable_ = true;
};

/// Returns a list that is equal for two modules only if one is a copy of the other.
std::vector<std::size_t> signature_of(const Spec& spec, const Module& module);

}  // namespace relsim::system::solver
