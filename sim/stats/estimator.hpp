#pragma once

#include <optional>
#include <vector>

#include "sim/stats/estimate.hpp"
#include "sim/stats/statistic.hpp"
#include "sim/stats/tally.hpp"

namespace relsim {

/// What an estimator needs to know of a run beside its tally.
struct RunFacts {
  double confidence = 0.95;
  /// What was asked for. A cause that is bounded well within it widens the interval, but is no
  /// reason for doubt.
  double precision = 0;
  /// The lengths of a typical long-run replication; 0 for one that is observed from the start.
  double warmup = 0;
  double horizon = 0;
  /// Whether the number of replications was fixed, so that no precision was asked for.
  bool is_fixed_effort = false;
  /// So many like runs will be averaged, and a cause must be missed by all of them together.
  double pooled_runs = 1;
};

/// Nothing if the tally holds no data for it, such as a mean wait when no item came. In the long
/// run, the second half of the tally's columns has the sums of the replications' first halves.
std::optional<Estimate> estimate(const Statistic& statistic, const Tally& tally,
                                 const RunFacts& run);

/// What the error of an estimate consists of, for combining it with others.
struct ErrorParts {
  /// How far each section pulls the estimate. It is empty where that is unknown, as for a quantile.
  std::vector<double> influences;
  double bias = 0;  ///< What the half-width allows for beyond the scatter.
};
ErrorParts error_parts(const Statistic& statistic, const Tally& tally, const RunFacts& run);

}  // namespace relsim
