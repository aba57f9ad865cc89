#pragma once

#include <cstddef>
#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/exact/chain.hpp"
#include "sim/exact/solution.hpp"

namespace relsim {

/// The law of the time that a chain spends in some marked states up to a horizon.
///
/// The marked states and the others each get a Poisson clock that runs only while the chain is in
/// them. The marked time is above x just if its clock reaches x before the other reaches the rest
/// of the horizon, and that is a question about a walk over the two numbers of ticks.
class OccupationTime {
 public:
  /// The chain must outlive this.
  OccupationTime(const Chain& chain, Distribution initial, std::vector<bool> marked, double horizon,
                 const Deadline& deadline);

  /// Returns the chance that the time is above x, and that it is not. Just at the horizon these are
  /// the limits from below: the chance that it is all of the horizon, and that it is less.
  /// A chance below `least` need not keep its digits.
  Probability exceeds(double x, double least = 0);

 private:
  /// The chances that the walk stands at some pair of tick counts, in either kind of state.
  struct Visit {
    double marked, other;
  };

  /// Starts the walk anew, leaving out the counts of ticks that are less likely than `tail`.
  void restart(double tail);
  void add_row();
  Probability sum_over_walk(double x);

  const Chain* chain_;
  Distribution initial_;
  std::vector<bool> marked_;
  double horizon_;
  Deadline deadline_;
  double marked_rate_ = 0, other_rate_ = 0;
  double tail_ = 0;
  std::size_t columns_ = 0;
  /// By the ticks of the marked clock, then of the other.
  std::vector<std::vector<Visit>> visits_;
  /// What the last row passes on to each column of the next.
  std::vector<Distribution> entering_;
};

}  // namespace relsim
