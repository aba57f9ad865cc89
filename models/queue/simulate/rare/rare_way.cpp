#include "models/queue/simulate/rare/rare_way.hpp"

#include <algorithm>

#include "models/queue/simulate/rare/network_path.hpp"
#include "models/queue/simulate/rare/tilted_cycles.hpp"
#include "models/queue/simulate/simulate.hpp"

namespace relsim::queue {
namespace {

double rarest_branch(const Law& law) {
  const auto* mixture = std::get_if<Law::Mixture>(&law.family());
  double least = 1;
  for (std::size_t i = 0; mixture != nullptr && i < mixture->laws.size(); ++i)
    least = std::min(least, mixture->weights[i] * rarest_branch(mixture->laws[i]));
  return least;
}

/// Of breakdowns, branches of mixtures, and routes.
double longest_gap(const Spec& spec, const Measure& measure) {
  double longest = 0;
  for (const std::size_t index : spec.upstream_of({measure.station})) {
    const Station& station = spec.stations[index];
    const double flow = std::min(station.traffic.total(), station.greatest_throughput());
    if (flow == 0) continue;
    double least_share = rarest_branch(station.service);
    for (const Route& route : station.next) least_share = std::min(least_share, route.probability);
    longest = std::max(longest, 1 / (flow * least_share));
    for (const std::size_t source : station.sources) {
      const Law& every = spec.sources[source].every;
      longest = std::max(longest, every.mean() / rarest_branch(every));
    }
    if (const auto& breakdown = station.breakdown) {
      longest = std::max(longest, breakdown->life.mean() / rarest_branch(breakdown->repair));
    }
  }
  return longest;
}

}  // namespace

std::shared_ptr<const RareWay> rare_way(const Spec& spec, const Measure& measure,
                                        std::size_t index) {
  const bool is_chance = measure.metric == Metric::loss || measure.metric == Metric::state ||
                         measure.metric == Metric::wait_exceeds;
  // A retrial in a queue that grows without end would never come down again.
  if (!is_chance || spec.deterministic || spec.overloaded(spec.stations[measure.station]))
    return nullptr;
  const std::vector<Experiment::Target> targets{{index, share_statistic(0, 1)}};
  auto way = std::make_shared<RareWay>();
  way->experiment = {.columns = 2,
                     .targets = targets,
                     .settling_time = settling_time(spec, {measure}),
                     .method = "splitting"};
  way->make_path = [&spec, measure](bool coarse, const Deadline& /*deadline*/) {
    return make_path(spec, measure, coarse);
  };
  way->longest_gap = longest_gap(spec, measure);
  way->specialised = tilted_cycles(spec, measure);
  if (way->specialised) way->specialised->targets = targets;
  return way;
}

}  // namespace relsim::queue
