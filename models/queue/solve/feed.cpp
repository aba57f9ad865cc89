#include "models/queue/solve/feed.hpp"

#include <algorithm>

namespace relsim::queue {
namespace {

bool has_poisson_sources(const Spec& spec, const Station& station) {
  return std::ranges::all_of(station.sources, [&](std::size_t source) {
    return spec.sources[source].every.exponential_rate().has_value();
  });
}

bool has_batches(const Spec& spec, const Station& station) {
  return std::ranges::any_of(station.sources,
                             [&](std::size_t source) { return spec.sources[source].batch > 1; });
}

bool is_jackson_node(const Spec& spec, const Station& station) {
  return (station.servers == unlimited || station.service.exponential_rate()) &&
         !station.finite() && !station.breakdown && !spec.overloaded(station) &&
         has_poisson_sources(spec, station) && !has_batches(spec, station);
}

}  // namespace

std::optional<PoissonFeed> poisson_feed(const Spec& spec, const Station& station) {
  if (!station.traffic.exact || !has_poisson_sources(spec, station)) return std::nullopt;
  PoissonFeed feed{has_batches(spec, station)};
  for (const std::size_t index : spec.upstream_of(station.feeders)) {
    const Station& upstream = spec.stations[index];
    if (!is_jackson_node(spec, upstream)) return std::nullopt;
    if (upstream.ranks_items() && upstream.servers != unlimited) feed.by_source = false;
  }
  return feed;
}

}  // namespace relsim::queue
