#pragma once

#include <optional>
#include <vector>

#include "models/queue/spec.hpp"

namespace relsim::queue {

/// The features that only decide which item is served next and where it goes afterwards. Like
/// `core_features`, this list is never extended.
inline constexpr Features any_discipline{Feature::priorities, Feature::preemption,
                                         Feature::last_in_first_out, Feature::routing};

/// The input of a station that behaves as if it stood alone with Poisson arrivals.
struct PoissonFeed {
  bool batches = false;
  /// Each source's items are a Poisson stream too. Priorities upstream would bunch them.
  bool by_source = true;
};

/// Returns an entry for each station. There is one if its sources are Poisson, and all stations
/// that lead to it form a Jackson network: what leaves such a network is Poisson, and within it
/// each station has the law that it would have alone.
std::vector<std::optional<PoissonFeed>> poisson_feeds(const Spec& spec);

}  // namespace relsim::queue
