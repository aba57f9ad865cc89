#include <algorithm>

#include "models/queue/simulate/network.hpp"
#include "models/queue/simulate/simulate.hpp"

namespace relsim::queue {
namespace {

constexpr double trial_events = 2e6;

/// The arrivals of each rank. Where ranks are treated alike, only their sum has been tallied.
std::vector<double> arrivals_by_rank(const Spec& spec, const Station& station, const Tally& tally) {
  std::vector<double> arrivals(spec.ranks);
  if (station.ranks_items()) {
    for (std::size_t source = 0; source < spec.sources.size(); ++source) {
      arrivals[spec.sources[source].rank] += tally.flow(source).arrived;
    }
    return arrivals;
  }
  for (std::size_t rank = 0; rank < spec.ranks; ++rank) {
    arrivals[rank] = tally.flow().arrived * station.traffic.by_rank[rank] / station.traffic.total();
  }
  return arrivals;
}

}  // namespace

std::optional<Spec> refine_traffic(const Spec& spec, const Deadline& deadline) {
  if (has_item_features(spec)) return std::nullopt;
  std::vector<std::size_t> doubtful;
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    const Station& station = spec.stations[index];
    if (!station.traffic.exact && spec.overloaded(station)) doubtful.push_back(index);
  }
  if (doubtful.empty()) return std::nullopt;
  deadline.check();

  Network network(spec);
  network.forget_backlog(true);
  for (const std::size_t station : doubtful) {
    if (!spec.stations[station].ranks_items()) continue;
    for (std::size_t source = 0; source < spec.sources.size(); ++source) {
      network.tally(station).watch_source(source);
    }
  }
  const double duration = trial_events / spec.activity();
  network.start(StreamAddress(0));
  network.run(duration / 4, deadline);
  network.clear_tallies();
  network.run(duration, deadline);

  Spec refined = spec;
  for (const std::size_t index : doubtful) {
    Station& station = refined.stations[index];
    station.traffic.measured = true;
    const std::vector<double> arrivals = arrivals_by_rank(spec, station, network.tally(index));
    for (std::size_t rank = 0; rank < spec.ranks; ++rank) {
      // A flow too thin for the trial to see is still there.
      double& rate = station.traffic.by_rank[rank];
      if (rate > 0) rate = std::max(arrivals[rank], 0.5) / duration;
    }
  }
  return refined;
}

}  // namespace relsim::queue
