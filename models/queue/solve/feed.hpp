#pragma once

#include <optional>
#include <vector>

#include "models/queue/spec.hpp"

namespace relsim::queue {

/// The features that only decide which item is served next and where it goes afterwards. Like
/// `core_features`, this list is never extended.
inline constexpr Features any_discipline{Feature::priorities, Feature::preemption,
                                         Feature::last_in_first_out, Feature::routing};

/// Those, and the features by which the service or the way of an item depends on its source. A
/// method with these must read `Station::service` as a mixture. This list is never extended either.
inline constexpr Features any_service =
    any_discipline.with({Feature::fixed_routes, Feature::service_by_source, Feature::bandwidth});

/// Whether every item is served from the moment that it comes, so that only its mean service
/// matters.
bool is_symmetric(const Station& station);

/// The input of a station that behaves as if it stood alone with Poisson arrivals.
struct PoissonFeed {
  bool batches = false;
  /// Each source's items are a Poisson stream too. Priorities upstream would bunch them.
  bool by_source = true;
  bool is_node = false;  ///< The station is itself one of a product-form network.
};

/// Returns an entry for each station. There is one if its sources are Poisson, and all stations
/// that lead to it form an open network of product form (Jackson, Kelly, BCMP): what leaves such
/// a network is Poisson, and within it each station has the law that it would have alone.
std::vector<std::optional<PoissonFeed>> poisson_feeds(const Spec& spec);

}  // namespace relsim::queue
