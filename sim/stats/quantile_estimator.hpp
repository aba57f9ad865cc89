#pragma once

#include <optional>

#include "sim/stats/estimator.hpp"

namespace relsim {

/// Woodruff's interval: one for the share of values below the quantile, read back through the
/// histogram. It needs no density, and holds where the law has atoms.
std::optional<Estimate> estimate_quantile(const Statistic& statistic, const Tally& tally,
                                          const RunFacts& run);

}  // namespace relsim
