#include "models/queue/simulate/rare/rare_method.hpp"

#include <algorithm>
#include <cmath>

#include "models/queue/simulate/deadlock_risk.hpp"
#include "models/queue/simulate/items/item_network.hpp"
#include "models/queue/simulate/rare/importance_function.hpp"
#include "models/queue/simulate/rare/item_path.hpp"
#include "models/queue/simulate/rare/network_path.hpp"
#include "models/queue/simulate/rare/tilted_bursts.hpp"
#include "models/queue/simulate/rare/tilted_cycles.hpp"
#include "models/queue/simulate/simulate.hpp"
#include "models/queue/simulate/starting_phases.hpp"

namespace relsim::queue {
namespace {

constexpr Support<Feature> splitting{"splitting", core_features};
constexpr Support<Feature> item_splitting{"splitting", core_features.with(item_features)};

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

/// The far lengths of a phase are met by letting it run on, but a rare branch of its law is not.
bool has_rare_phase_lengths(const Spec& spec) {
  const auto jumps = [](const auto& phase) {
    const Law& law = phase.lasts;
    return (law.mixture() != nullptr || (law.is_discrete() && law.max() < HUGE_VAL)) &&
           law.time_survived_with(1e-30) > 8 * law.time_survived_with(1e-3);
  };
  const auto of_source = [&](const Source& source) {
    return std::ranges::any_of(source.arrivals.phases, jumps);
  };
  const auto of_station = [&](const Station& station) {
    return std::ranges::any_of(station.phases, jumps);
  };
  return std::ranges::any_of(spec.sources, of_source) ||
         std::ranges::any_of(spec.stations, of_station);
}

/// Whether an empty network is always just as it was at the start.
bool starts_afresh(const Spec& spec) {
  const auto forgets = [](const Source& source) {
    const ArrivalProcess& arrivals = source.arrivals;
    return arrivals.is_silent() || (arrivals.phases.empty() && !arrivals.trace && !arrivals.first &&
                                    arrivals.gap.exponential_rate());
  };
  const auto is_timeless = [](const Station& station) {
    return station.phases.empty() && !station.breakdown && station.load() < 1;
  };
  return std::ranges::all_of(spec.sources, forgets) &&
         std::ranges::all_of(spec.stations, is_timeless);
}

std::shared_ptr<const RareEventMethod> item_method(const Spec& spec, const Measure& measure,
                                                   std::size_t index) {
  const MeasureTraits traits = measure.traits();
  const bool is_first_loss = traits.subject == MeasureTraits::Subject::first_loss;
  const bool is_share =
      (traits.is_probability() && !traits.at_instant) || measure.metric == Metric::blocked;
  const auto grows = [&](std::size_t station) { return spec.overloaded(spec.stations[station]); };
  if (!item_splitting.handles(features_of(spec)) || (!is_share && !is_first_loss) ||
      spec.deterministic || std::ranges::any_of(spec.bearing_on(measure.stations(spec)), grows)) {
    return nullptr;
  }
  const bool is_dispersed = StartingPhases(spec).matter();
  // A first loss that hangs on how the clocks stand comes at no steady rate.
  if (!has_item_levels(spec, measure) ||
      (measure.metric == Metric::time_to_overflow && is_dispersed))
    return nullptr;

  auto method = std::make_shared<RareEventMethod>();
  Experiment& experiment = method->experiment;
  experiment = {.columns = 2, .method = "splitting"};
  Statistic statistic = share_statistic(0, 1);
  statistic.complement = measure.metric == Metric::service_level;
  if (measure.metric == Metric::overflow) {
    statistic = chance_statistic(0);
    experiment.span = Experiment::Span::from_start;
  } else {
    experiment.relaxation_time = relaxation_time(spec, {measure}, RareUpsets::forced);
    experiment.is_dispersed = is_dispersed;
  }
  if (measure.metric == Metric::time_to_overflow) {
    statistic = ratio_statistic(0, 1);
    method->rare_column = 1;
    method->life = starts_afresh(spec) ? RareEventMethod::Life::renews
                                       : RareEventMethod::Life::has_early_phase;
  }
  if (measure.metric != Metric::overflow) statistic.why_causes_unknown = deadlock_doubt(spec);
  experiment.targets = {{index, statistic}};
  method->make_path = [&spec, measure](bool coarse, const Deadline& /*deadline*/) {
    return make_item_path(spec, measure, coarse);
  };
  method->specialised = tilted_bursts(spec, measure);
  if (!method->specialised) return has_rare_phase_lengths(spec) ? nullptr : method;
  method->specialised->targets = experiment.targets;
  method->specialised->relaxation_time = experiment.relaxation_time;
  return method;
}

}  // namespace

std::shared_ptr<const RareEventMethod> rare_method(const Spec& spec, const Measure& measure,
                                                   std::size_t index) {
  if (follows_items(spec, {measure})) return item_method(spec, measure, index);
  if (!splitting.handles(features_of(spec))) return nullptr;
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
