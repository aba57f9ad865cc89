#pragma once

#include <optional>

#include "sim/stats/estimate.hpp"
#include "sim/stats/statistic.hpp"
#include "sim/stats/tally.hpp"

namespace relsim {

/// Nothing if the tally holds no data for it, such as a mean wait when no item came.
std::optional<Estimate> estimate(const Statistic& statistic, const Tally& tally, double confidence);

}  // namespace relsim
