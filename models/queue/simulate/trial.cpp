#include <algorithm>
#include <cmath>

#include "models/queue/simulate/items/item_network.hpp"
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

/// A queue that has grown by more than chance and the swing of a cycle explain is overloaded.
void judge_growth(const Spec& spec, Station& station, const Tally& tally, double duration) {
  constexpr double least_score = 4;
  constexpr double greatest_stable_load = 0.999;
  double dispersion = 1;
  for (const Source& source : spec.sources) {
    if (!source.arrivals.is_silent())
      dispersion = std::max(dispersion, source.arrivals.dispersion());
  }
  const double usage = tally.busy_time() / tally.scheduled_time();
  std::vector<double>& pressure = station.traffic.pressure;
  for (std::size_t rank = 0; rank < spec.ranks; ++rank) {
    double arrived = 0;
    double gained = 0;
    for (std::size_t source = 0; source < spec.sources.size(); ++source) {
      if (spec.sources[source].rank > rank && station.obeys_priority()) continue;
      arrived += tally.flow(source).arrived;
      gained += tally.flow(source).gained();
    }
    const double noise = spec.deterministic ? 0 : least_score * std::sqrt(arrived * dispersion);
    const double swing = 16 + arrived * spec.longest_cycle() / duration;
    if (gained > noise + swing) {
      pressure[rank] = arrived / std::max(arrived - gained, arrived / 1000);
    } else if (station.clocked()) {
      pressure[rank] = std::min(greatest_stable_load, arrived * station.service.mean() / duration);
    } else {
      pressure[rank] =
          std::min(greatest_stable_load, usage * arrived / std::max(tally.flow().arrived, 1.0));
    }
  }
  station.traffic.measured = true;
}

std::optional<Spec> refine_item_traffic(const Spec& spec, const Deadline& deadline) {
  /// So many cycles bring the swing of one down to a fraction of a percent, if they are affordable.
  constexpr double cycles_wanted = 500;
  constexpr double min_cycles = 8;
  constexpr double max_events = 10 * trial_events;
  std::vector<Measure> doubtful;
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    if (spec.stations[index].traffic.needs_trial) doubtful.push_back({Metric::in_system, index});
  }
  const double affordable = max_events / spec.activity();
  if (doubtful.empty() || min_cycles * spec.longest_cycle() > affordable) return std::nullopt;
  deadline.check();

  ItemNetwork network(spec);
  network.tally_only(doubtful);
  network.forget_backlog(true);
  for (const Measure& measure : doubtful) {
    Tally& tally = network.tally(measure.station);
    tally.watch(measure, 0);
    for (std::size_t source = 0; source < spec.sources.size(); ++source) tally.watch_source(source);
  }
  const double duration = std::clamp(cycles_wanted * spec.longest_cycle(),
                                     trial_events / 2 / spec.activity(), affordable);
  network.start(StreamAddress(0));
  network.run(duration / 4, deadline);
  network.clear_tallies();
  network.run(duration, deadline);

  Spec refined = spec;
  for (const Measure& measure : doubtful) {
    judge_growth(spec, refined.stations[measure.station], network.updated_tally(measure.station),
                 duration);
  }
  return refined;
}

}  // namespace

std::optional<Spec> refine_traffic(const Spec& spec, const Deadline& deadline) {
  if (has_item_features(spec)) return refine_item_traffic(spec, deadline);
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
