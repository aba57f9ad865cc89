#pragma once

#include <optional>
#include <string>

#include "sim/stats/statistic.hpp"
#include "sim/stats/tally.hpp"

/// What a long run can tell from its own data about whether it has reached the long run.
namespace relsim {

struct FailedCheck {
  double bias;  ///< How far off the estimate may be.
  std::string reason;
};

/// Holds the first halves of the replications against the second, and looks at the statistic's
/// balances. A tally's last `columns` columns are the sums of the first halves alone. Gives the
/// check that fails by most, if chance cannot explain it.
std::optional<FailedCheck> failed_check(const Statistic& statistic, const Tally& tally,
                                        std::size_t columns, double value);

}  // namespace relsim
