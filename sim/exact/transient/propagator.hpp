#pragma once

#include <memory>
#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/exact/chain.hpp"
#include "sim/exact/transient/jump_chain.hpp"
#include "sim/exact/transient/squaring.hpp"

namespace relsim {

/// Carries whole distributions of a chain forward, from any start. Every entry keeps its relative
/// accuracy. It goes tick by tick until that has cost as much as the matrices of `Squaring` would.
class Propagator {
 public:
  /// Work is counted in steps of about a nanosecond. Beyond this much, `advance` throws NoExact.
  static constexpr double max_work = 6e9;

  Propagator(const Chain& chain, const Deadline& deadline);
  Propagator(const Propagator&) = delete;
  Propagator& operator=(const Propagator&) = delete;

  /// Moves `states`, which need not sum to 1, on by a time. Adds the time in each state to `spent`,
  /// unless that is null.
  void advance(Distribution& states, double time, Weights* spent);

  /// Returns about how much work so many advances by this time would take.
  [[nodiscard]] double work_for(double advances, double time) const;

 private:
  [[nodiscard]] double work_of_ticks(double time) const;
  [[nodiscard]] double work_of_levels(double time) const;
  [[nodiscard]] double work_of_squaring(double time) const;
  void tick_through(Distribution& states, double time, Weights* spent) const;

  JumpChain jumps_;
  Deadline deadline_;
  double work_ = 0;
  std::vector<Weights> each_state_;
  std::unique_ptr<Squaring> squaring_;
};

}  // namespace relsim
