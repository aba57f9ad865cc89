#include "models/queue/simulate/rare/rare_method.hpp"

#include <algorithm>
#include <cmath>

#include "models/queue/simulate/rare/importance_function.hpp"
#include "models/queue/simulate/rare/network_path.hpp"
#include "models/queue/simulate/rare/tilted_cycles.hpp"
#include "models/queue/simulate/simulate.hpp"
#include "models/queue/simulate/starting_phases.hpp"

namespace relsim::queue {
namespace {

constexpr Support<Feature> splitting{"splitting", core_features};

/// An empty station that is usually full may come from one long pause, which cannot be forced.
bool may_hang_on_a_pause(const Spec& spec, const Measure& measure) {
  const Station& station = spec.stations[measure.station];
  const double usual = station.load() >= 1
                           ? static_cast<double>(station.capacity())
                           : std::floor(station.traffic.total() * station.service.mean());
  if (measure.metric != Metric::state || measure.argument >= usual) return false;
  return std::ranges::any_of(spec.upstream_of({measure.station}), [&](std::size_t index) {
    const Station& upstream = spec.stations[index];
    const auto pauses = [&](std::size_t source) {
      const Law& gap = spec.sources[source].arrivals.gap;
      return has_long_tail(gap) && Tail::upper(gap);
    };
    const bool stalls =
        upstream.breakdown || (has_long_tail(upstream.service) && Tail::upper(upstream.service));
    return std::ranges::any_of(upstream.sources, pauses) || (stalls && index != measure.station);
  });
}

}  // namespace

std::shared_ptr<const RareEventMethod> rare_method(const Spec& spec, const Measure& measure,
                                                   std::size_t index) {
  if (!splitting.handles(features_of(spec)) || !measure.is_core()) return nullptr;
  const Station& station = spec.stations[measure.station];
  const bool is_chance = measure.traits().is_probability() && !measure.traits().at_instant;
  const bool is_mean = measure.traits().is_an_area() && station.load() < 1 &&
                       station.servers != unlimited && station.service.mean() > 0;
  // A retrial in a queue that grows without end would never come down again.
  if ((!is_chance && !is_mean) || spec.deterministic || spec.overloaded(station)) return nullptr;
  if (may_hang_on_a_pause(spec, measure)) return nullptr;
  const std::vector<Experiment::Target> targets{
      {index, is_chance ? share_statistic(0, 1) : ratio_statistic(0, 1)}};
  auto method = std::make_shared<RareEventMethod>();
  method->experiment = {.columns = 2,
                        .targets = targets,
                        .relaxation_time = relaxation_time(spec, {measure}, RareUpsets::forced),
                        .is_dispersed = StartingPhases(spec).matter(),
                        .method = "splitting"};
  method->make_path = [&spec, measure](bool coarse, const Deadline& /*deadline*/) {
    return make_path(spec, measure, coarse);
  };
  if (is_chance) method->specialised = tilted_cycles(spec, measure);
  if (method->specialised) method->specialised->targets = targets;
  return method;
}

}  // namespace relsim::queue
