#pragma once

#include <optional>
#include <vector>

#include "models/system/simulate/rare/hazards.hpp"
#include "models/system/simulate/rare/likely_cuts.hpp"

namespace relsim::system {

/// The rough chance that a node goes down from the present state: a sum over the ways to bring it
/// down, each weighted by how likely the failures are that it still needs. Counting failures alone
/// would mislead where the likeliest cut is not the shortest.
class Peril {
 public:
  /// `machine` is in its initial state. Nothing if the structure has too many cuts.
  static std::optional<Peril> of(const Spec& spec, NodeId target, const Hazards& hazards,
                                 const Machine& machine, const Deadline& deadline);

  double evaluate(const Hazards& hazards, const Machine& machine, double now);
  /// By node: how much the last result would grow with that node's chance.
  const std::vector<double>& slopes();

 private:
  struct Formula {
    NodeId node;
    std::vector<Cut> cuts;
    /// If there are no cuts: so many of the block's members bring it down.
    std::size_t fatal = 0;
    const Law* repair = nullptr;  ///< The slowest beneath it, if it has a time reserve.
    double reserve_factor = 1;
  };

  Peril(const Spec& spec, NodeId target) : spec_(&spec), target_(target), chances_(spec.nodes()) {}

  [[nodiscard]] double combine(const Formula& formula);
  [[nodiscard]] double by_counting(const Formula& formula);
  void evaluate(Formula& formula, const Machine& machine);

  const Spec* spec_;
  NodeId target_;
  std::vector<NodeId> parts_;
  std::vector<Formula> formulas_;
  std::vector<double> chances_;
  std::vector<double> slopes_;
  std::vector<double> scratch_;
};

/// The node and all beneath it, switch parts included, ascending.
std::vector<NodeId> support_of(const Spec& spec, NodeId node);

}  // namespace relsim::system
