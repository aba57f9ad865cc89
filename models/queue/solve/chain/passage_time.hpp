#pragma once

#include <optional>
#include <vector>

#include "sim/exact/solution.hpp"
#include "sim/exact/transient.hpp"

namespace relsim::queue {

/// The time that an item gathers on its way through a chain, until a state that it never leaves.
/// Some of those ends count, such as being served, and means and tails are over them alone. Nothing
/// is subtracted, so a rare end keeps its digits.
class PassageTime {
 public:
  /// `initial` sums to 1. In each state that is no end, time counts at its `pace`, from 0 to 1.
  /// Throws NoExact unless the item is sure to end.
  PassageTime(Chain chain, Distribution initial, std::vector<bool> ends, std::vector<bool> counted,
              Weights pace, const Deadline& deadline);

  /// The chance to end in one of these.
  double chance_of(const std::vector<bool>& ends);
  /// These two throw NoExact if no end that counts is ever reached.
  double mean();
  Probability exceeds(double t);
  /// The chance, among all items, of an end that counts within the time.
  Probability ends_within(double t);

 private:
  /// It is the costly part, and a tail can mostly do without it.
  const Weights& time_spent();
  /// For each state, the chance of an end that counts.
  const Weights& prospects();
  std::vector<double> observed_at(double t);

  Chain chain_;
  Distribution initial_;
  std::vector<bool> ends_;
  std::vector<bool> counted_;
  Weights pace_;
  Deadline deadline_;
  Weights time_spent_;
  Weights prospects_;
  std::optional<Transient> transient_;
};

}  // namespace relsim::queue
