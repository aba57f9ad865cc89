#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/exact/balance/elimination.hpp"
#include "sim/exact/chain.hpp"

namespace relsim {

/// Unnormalised probabilities. The longer type is for its range: they may span thousands of powers
/// of ten.
using Masses = std::vector<long double>;

/// One level of multilevel aggregation (Horton and Leutenegger). Gauss-Seidel sweeps balance each
/// state with its neighbours; what they would take long to move, between far or weakly linked
/// regions, is moved by solving a chain of groups of states in the same way.
class AggregationLevel {
 public:
  /// `ways_in` is the reversed chain.
  explicit AggregationLevel(const Chain& ways_in);

  /// Brings positive masses nearer to balance. Returns the work done, in transitions visited.
  double improve(Masses& masses, const Deadline& deadline);
  /// Has the next `improve` choose new groups, by the flows as they then are.
  void forget_groups() { coarser_.reset(); }

 private:
  [[nodiscard]] StateIndex size() const { return static_cast<StateIndex>(exit_rates_.size()); }
  [[nodiscard]] Chain chain() const;
  void sum_exit_rates();
  void relax(Masses& masses, StateIndex state) const;
  void eliminate(Masses& masses, const Deadline& deadline);
  void build_coarser();
  /// Sets the rates between the groups, and returns their masses.
  Masses aggregate(const Masses& masses);

  std::vector<std::size_t> starts_{0};  ///< The transitions into each state start here.
  std::vector<StateIndex> sources_;
  std::vector<double> rates_;
  std::vector<double> exit_rates_;

  std::optional<Elimination> elimination_;  ///< Only the coarsest level has one.
  std::unique_ptr<AggregationLevel> coarser_;
  std::vector<StateIndex> group_of_;
  std::vector<StateIndex> coarse_transition_;
  /// How much smaller this level is than the last that is visited twice; 1 if it is one itself.
  double shrinkage_ = 1;
};

}  // namespace relsim
