#include "models/queue/solve/feed.hpp"

#include <algorithm>

namespace relsim::queue {
namespace {

bool has_poisson_sources(const Spec& spec, const Station& station) {
  return std::ranges::all_of(station.sources, [&](std::size_t source) {
    return spec.sources[source].arrivals.is_memoryless();
  });
}

bool has_batches(const Spec& spec, const Station& station) {
  return std::ranges::any_of(station.sources, [&](std::size_t source) {
    return spec.sources[source].arrivals.has_batches();
  });
}

bool is_jackson_node(const Spec& spec, const Station& station) {
  constexpr Support<Feature> jackson_network{
      "a Jackson network",
      any_discipline.with({Feature::several_servers, Feature::unlimited_servers})};
  return jackson_network.handles(features_at(spec, station)) &&
         (station.servers == unlimited || station.service.exponential_rate()) &&
         !spec.overloaded(station) && has_poisson_sources(spec, station);
}

}  // namespace

std::vector<std::optional<PoissonFeed>> poisson_feeds(const Spec& spec) {
  std::vector<std::size_t> distorting;
  std::vector<std::size_t> ranking;
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    const Station& station = spec.stations[index];
    if (!is_jackson_node(spec, station)) distorting.push_back(index);
    if (station.ranks_items() && station.servers != unlimited) ranking.push_back(index);
  }
  const std::vector<bool> distorted = spec.downstream_of(distorting);
  const std::vector<bool> bunched = spec.downstream_of(ranking);
  std::vector<std::optional<PoissonFeed>> feeds(spec.stations.size());
  for (std::size_t index = 0; index < feeds.size(); ++index) {
    const Station& station = spec.stations[index];
    if (distorted[index] || !station.traffic.exact || !has_poisson_sources(spec, station)) continue;
    feeds[index] = {has_batches(spec, station), !bunched[index]};
  }
  return feeds;
}

}  // namespace relsim::queue
