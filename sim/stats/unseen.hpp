#pragma once

#include <string>
#include <utility>
#include <vector>

#include "sim/stats/statistic.hpp"

namespace relsim {

/// How much a run has seen of a statistic, and what it has made of that.
struct Exposure {
  double effort = 0;  ///< The time observed, or the number of replications.
  double base = 0;    ///< The sum that the statistic's column is divided by.
  double value = 0;   ///< For a quantile, the share of values beyond it.
  double mean = 0;    ///< Only for a standard deviation.
  /// The lengths of a typical long-run replication; 0 for one that is observed from the start.
  double warmup = 0;
  double horizon = 0;
};

/// How far the causes that a run has not met often enough could move its estimate.
///
/// A cause can be bounded in two ways. Its whole share is its frequency times its size. And
/// whatever its frequency, a run can hardly have met it more than a few times too seldom without
/// the scatter showing it. The largest causes get the first bound, and the rest share the second.
class UnseenCauses {
 public:
  UnseenCauses(const Statistic& statistic, const Exposure& exposure);

  /// The bound, if the run may have missed this many occurrences by chance.
  [[nodiscard]] double bound(double missed) const;
  /// The name of the cause that adds most to that bound.
  [[nodiscard]] std::string worst(double missed) const;
  /// What the causes would add to the variance of the estimate.
  [[nodiscard]] double variance() const;
  /// The duration of the slowest cause that, with all slower ones, has more than this share.
  [[nodiscard]] double longest_with(double share) const;

  /// A count that is expected to be 3 is 0 once in twenty runs.
  static constexpr double usually_missed = 3;

 private:
  struct Effect {
    const Cause* cause;
    double each;       ///< How far one occurrence moves the estimate.
    double share;      ///< The same for all that are expected.
    double unreached;  ///< The part of that which replications of this length cannot show.
  };

  /// How many of the largest causes should be bounded by their shares.
  [[nodiscard]] std::pair<std::size_t, double> best_split(double missed) const;

  std::vector<Effect> effects_;  ///< The largest first.
};

}  // namespace relsim
