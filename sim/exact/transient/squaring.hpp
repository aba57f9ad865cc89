#pragma once

#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/exact/transient/jump_chain.hpp"
#include "sim/exact/transient/means.hpp"

namespace relsim {

/// The transition matrices of a small chain over one short time, twice that, four times and so on,
/// each the square of the last. Any time is a sum of these, however stiff the chain.
///
/// No entry is found by subtraction, and each row is scaled back to a sum of 1, so a leak of 1e-30
/// a step builds up in its own entry although the diagonal cannot show it.
class Squaring {
 public:
  static constexpr StateIndex max_states = 1200;

  /// All but the deadline must outlive this.
  Squaring(const JumpChain& jumps, const Distribution& initial,
           const std::vector<Weights>& observed, const Deadline& deadline);

  struct Moment {
    Distribution distribution;
    std::vector<double> integral;
  };

  Means means(double t);
  /// Follows the chain from another start than its own.
  Moment from(Distribution start, double t);

 private:
  /// A matrix is stored row after row.
  using Matrix = std::vector<double>;

  /// The time must be at most one tick on average.
  [[nodiscard]] Moment after_short_time(Distribution start, double t) const;
  [[nodiscard]] const Matrix& transitions(std::size_t level) const;
  void add_level();

  const JumpChain& jumps_;
  const Distribution& initial_;
  const std::vector<Weights>& observed_;
  Deadline deadline_;
  double shortest_time_;
  std::vector<Matrix> transitions_;
  std::vector<Matrix> integrals_;  ///< They go by starting state and observed weight.
  bool settled_ = false;           ///< Squaring no longer changes the last of `transitions_`.
};

}  // namespace relsim
