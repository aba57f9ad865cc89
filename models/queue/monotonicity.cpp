#include "models/queue/monotonicity.hpp"

#include <algorithm>
#include <optional>

#include "models/queue/parameter_roles.hpp"

namespace relsim::queue {
namespace {

using enum Monotonicity;

/// Only what lies upstream bears on a station, its memory is its cells, and a tail only falls.
constexpr Support<Feature> network_rules{"the rules for a network", core_features};
/// The rules for one station couple two designs on the same arrivals.
constexpr Support<Feature> station_rules{"the rules for a station",
                                         core_features.without({Feature::breakdowns})};
constexpr Support<Feature> waiting_rules{
    "the rules for waits",
    station_rules.handled.without({Feature::clock, Feature::last_in_first_out})};

/// What an input is to the station that is measured. Nothing if it has no bearing on that station.
std::optional<ParameterKind> kind_at(const Spec& spec, std::size_t measured,
                                     const ParameterRole& input) {
  const auto owner_kind = input.owner_kind_as<OwnerKind>();
  const auto kind = input.kind_as<ParameterKind>();
  // A route that is closed in this design may be open in another.
  if (owner_kind == OwnerKind::none || kind == ParameterKind::routing) return ParameterKind::other;
  const std::size_t station =
      owner_kind == OwnerKind::source ? spec.sources[input.owner].to : input.owner;
  if (station == measured) return kind;
  const bool is_upstream = std::ranges::binary_search(spec.upstream_of({measured}), station);
  if (!is_upstream || kind == ParameterKind::cell) return std::nullopt;
  return ParameterKind::other;
}

bool is_on_a_loop(const Spec& spec, std::size_t station) {
  return std::ranges::binary_search(spec.upstream_of(spec.stations[station].feeders), station);
}

bool is_markov(const Spec& spec, const Station& station) {
  const auto is_poisson = [&](std::size_t source) {
    return spec.sources[source].arrivals.is_poisson();
  };
  return station.feeders.empty() && std::ranges::all_of(station.sources, is_poisson) &&
         station.service.exponential_rate();
}

/// For any arrivals, more room or more servers admit more (Sonderman; Berger and Whitt).
Monotonicity monotonicity_of_loss(const Spec& spec, const Station& station, ParameterKind kind) {
  if (kind == ParameterKind::places || kind == ParameterKind::servers) return falling;
  if (kind == ParameterKind::service_time)
    return station.service.exponential_rate() ? rising : unknown;
  return is_markov(spec, station) ? falling : unknown;
}

/// With unlimited places, by the recursion of Kiefer and Wolfowitz. For M/M/c/m, by the ratios of
/// successive states.
Monotonicity monotonicity_of_waiting(const Spec& spec, const Station& station, Metric metric,
                                     ParameterKind kind) {
  if (!waiting_rules.handles(features_at(spec, station)) || station.ranks_items()) return unknown;
  if (station.places != unlimited && !is_markov(spec, station)) return unknown;
  switch (kind) {
    case ParameterKind::servers:
      return metric == Metric::in_system && station.places != unlimited ? unknown : falling;
    case ParameterKind::arrival_gap:
      return is_markov(spec, station) || (station.feeders.empty() && station.sources.size() == 1)
                 ? falling
                 : unknown;
    default:
      return rising;
  }
}

Monotonicity monotonicity_in(const Spec& spec, const Measure& measure, ParameterKind kind) {
  const Station& station = spec.stations[measure.station];
  const bool adds_room = kind == ParameterKind::places || kind == ParameterKind::servers;
  if (measure.metric == Metric::memory)
    return adds_room || kind == ParameterKind::cell ? rising : flat;
  if (kind == ParameterKind::cell) return flat;
  const bool interrupts = station.order == Order::preemptive && !station.service.exponential_rate();
  if (measure.source || !station_rules.handles(features_at(spec, station)) || interrupts ||
      is_on_a_loop(spec, measure.station)) {
    return unknown;
  }
  switch (measure.metric) {
    case Metric::loss:
      return monotonicity_of_loss(spec, station, kind);
    case Metric::throughput:
    case Metric::busy_servers:
      return adds_room ? rising : unknown;
    case Metric::utilization:
      if (kind == ParameterKind::places) return rising;
      return kind == ParameterKind::servers && station.places == unlimited ? falling : unknown;
    case Metric::queue_length:
    case Metric::in_system:
    case Metric::wait:
    case Metric::sojourn:
    case Metric::wait_exceeds:
    case Metric::wait_quantile:
      return monotonicity_of_waiting(spec, station, measure.metric, kind);
    default:
      return unknown;
  }
}

}  // namespace

MeasureMonotonicity monotonicity_of(const Spec& spec, const Measure& measure,
                                    std::span<const ParameterRole> inputs) {
  if (!network_rules.handles(features_of(spec)) || !measure.is_core())
    return {std::vector(inputs.size(), unknown)};
  MeasureMonotonicity monotonicity;
  if (measure.metric == Metric::wait_exceeds) monotonicity.argument = falling;
  if (measure.metric == Metric::wait_quantile) monotonicity.argument = rising;
  for (const ParameterRole& input : inputs) {
    const std::optional<ParameterKind> kind = kind_at(spec, measure.station, input);
    const bool may_bear_on_memory = input.owner_kind_as<OwnerKind>() == OwnerKind::none;
    // It may turn the station into one of another kind, for which nothing here holds.
    if (kind == ParameterKind::other && (measure.metric != Metric::memory || may_bear_on_memory)) {
      monotonicity.directions.assign(inputs.size(), unknown);
      break;
    }
    monotonicity.directions.push_back(
        kind ? chained(monotonicity_in(spec, measure, *kind), direction_of(input)) : flat);
  }
  return monotonicity;
}

}  // namespace relsim::queue
