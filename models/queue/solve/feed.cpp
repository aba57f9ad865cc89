#include "models/queue/solve/feed.hpp"

#include <algorithm>

namespace relsim::queue {
namespace {

bool has_poisson_sources(const Spec& spec, const Station& station) {
  return std::ranges::all_of(station.sources, [&](std::size_t source) {
    return spec.sources[source].arrivals.is_memoryless() && spec.sources[source].choices.empty();
  });
}

bool has_batches(const Spec& spec, const Station& station) {
  return std::ranges::any_of(station.sources, [&](std::size_t source) {
    return spec.sources[source].arrivals.has_batches();
  });
}

bool reads_sizes(const Station& station) { return station.bandwidth || station.byte_capacity; }

/// Whether the station needs each class of its items to be a Poisson stream of its own.
bool tells_classes_apart(const Station& station) {
  return reads_sizes(station) || !station.service_of.empty();
}

bool carries_a_route(const Spec& spec, const Station& station) {
  for (std::size_t source = 0; source < station.traffic.by_source.size(); ++source) {
    if (station.traffic.by_source[source] > 0 && !spec.sources[source].route.empty()) return true;
  }
  return false;
}

bool is_quasi_reversible(const Spec& spec, std::size_t index) {
  constexpr Support<Feature> open_network{
      "a product-form network",
      any_service.with(
          {Feature::several_servers, Feature::unlimited_servers, Feature::processor_sharing})};
  const Station& station = spec.stations[index];
  if (!open_network.handles(features_at(spec, station)) || spec.overloaded(station) ||
      !has_poisson_sources(spec, station)) {
    return false;
  }
  if (is_symmetric(station)) return true;
  if (!station.service.exponential_rate()) return false;
  if (station.ranks_items() && carries_a_route(spec, station)) return false;
  if (!station.bandwidth) return true;
  // Large items leave after long gaps, which matters to any station that looks at sizes again.
  const std::vector<bool> later = spec.downstream_of({index});
  for (std::size_t other = 0; other < later.size(); ++other) {
    if (later[other] && reads_sizes(spec.stations[other])) return false;
  }
  return true;
}

}  // namespace

bool is_symmetric(const Station& station) {
  return station.servers == unlimited || station.order == Order::shared;
}

std::vector<std::optional<PoissonFeed>> poisson_feeds(const Spec& spec) {
  std::vector<std::size_t> ranking;
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    const Station& station = spec.stations[index];
    if (station.ranks_items() && station.servers != unlimited) ranking.push_back(index);
  }
  const std::vector<bool> bunched = spec.downstream_of(ranking);
  std::vector<bool> is_misfed(spec.stations.size());
  std::vector<bool> is_node(spec.stations.size());
  std::vector<std::size_t> distorting;
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    const Station& station = spec.stations[index];
    is_misfed[index] = bunched[index] && tells_classes_apart(station);
    is_node[index] = !is_misfed[index] && is_quasi_reversible(spec, index);
    if (!is_node[index]) distorting.push_back(index);
  }
  const std::vector<bool> distorted = spec.downstream_of(distorting);
  std::vector<std::optional<PoissonFeed>> feeds(spec.stations.size());
  for (std::size_t index = 0; index < feeds.size(); ++index) {
    const Station& station = spec.stations[index];
    if (distorted[index] || is_misfed[index] || !station.traffic.exact ||
        !has_poisson_sources(spec, station)) {
      continue;
    }
    feeds[index] = {has_batches(spec, station), !bunched[index], is_node[index]};
  }
  return feeds;
}

}  // namespace relsim::queue
