#include "models/queue/monotonicity.hpp"

#include <algorithm>
#include <optional>

#include "models/queue/station_monotonicity.hpp"

namespace relsim::queue {
namespace {

/// Only some stations bear on a station, its memory is its cells, and a tail only falls.
constexpr Support<Feature> network_rules{"the rules for a network",
                                         core_features.with(item_features)};
constexpr Support<Feature> line_rules{
    "the rules for a line",
    any_arrivals.with({Feature::batches, Feature::several_servers, Feature::finite_capacity,
                       Feature::breakdowns, Feature::routing, Feature::blocking})};

/// The station at which an input acts. A source acts where its items enter.
std::vector<std::size_t> stations_of_input(const Spec& spec, const ParameterRole& input) {
  const bool is_of_source = input.owner_kind_as<OwnerKind>() == OwnerKind::source;
  return is_of_source ? spec.sources[input.owner].entries() : std::vector{input.owner};
}

/// What an input is to the measure. Nothing if it has no bearing on it.
std::optional<ParameterKind> kind_at(const Spec& spec, const Measure& measure,
                                     const ParameterRole& input) {
  const auto owner_kind = input.owner_kind_as<OwnerKind>();
  const auto kind = input.kind_as<ParameterKind>();
  // A route that is closed in this design may be open in another, and so may a source.
  if (owner_kind == OwnerKind::none || kind == ParameterKind::routing ||
      (owner_kind == OwnerKind::source && spec.sources[input.owner].arrivals.is_silent())) {
    return ParameterKind::other;
  }
  const std::vector<std::size_t> measured = measure.stations(spec);
  const std::vector<std::size_t> own = stations_of_input(spec, input);
  if (own == measured) return kind;
  const std::vector<std::size_t> bearing = spec.bearing_on(measured);
  const auto bears = [&](std::size_t index) { return std::ranges::binary_search(bearing, index); };
  if (std::ranges::none_of(own, bears) || kind == ParameterKind::cell) return std::nullopt;
  return ParameterKind::other;
}

/// Whether the stations form one line that only the first feeds, and only the first loses from.
bool is_a_line(const Spec& spec) {
  std::size_t index = spec.sources.front().to;
  if (!line_rules.handles(features_of(spec)) ||
      spec.stations[index].sources.size() != spec.sources.size()) {
    return false;
  }
  for (std::size_t length = 1;; ++length) {
    const Station& station = spec.stations[index];
    if (station.feeders.size() != (length == 1 ? 0 : 1) ||
        (length > 1 && station.can_fill() && !station.blocks()) ||
        (station.breakdown && station.servers > 1)) {
      return false;
    }
    if (station.next.empty()) return length == spec.stations.size();
    if (station.leaving > 0 || station.next.size() > 1) return false;
    index = station.next.front().to;
  }
}

/// Each time in a line is a maximum of earlier ones plus a service, so more places or a faster
/// service anywhere make the n-th item leave no later (Tsoucas and Walrand).
Monotonicity monotonicity_in_a_line(const Measure& measure, const ParameterRole& input) {
  const auto kind = input.kind_as<ParameterKind>();
  const Monotonicity of_flow = kind == ParameterKind::places         ? Monotonicity::rising
                               : kind == ParameterKind::service_time ? Monotonicity::falling
                               : kind == ParameterKind::cell         ? Monotonicity::flat
                                                                     : Monotonicity::unknown;
  const bool is_flow =
      measure.metric == Metric::throughput || measure.metric == Metric::source_throughput;
  return is_flow ? of_flow : reversed(of_flow);
}

Monotonicity monotonicity_in_argument(const Measure& measure) {
  if (measure.traits().is_quantile() || measure.metric == Metric::service_level ||
      measure.metric == Metric::overflow) {
    return Monotonicity::rising;
  }
  return measure.traits().needs_each_wait() ? Monotonicity::falling : Monotonicity::unknown;
}

}  // namespace

MeasureMonotonicity monotonicity_of(const Spec& spec, const Measure& measure,
                                    std::span<const ParameterRole> inputs) {
  if (!network_rules.handles(features_of(spec)))
    return {std::vector(inputs.size(), Monotonicity::unknown)};
  MeasureMonotonicity monotonicity{.argument = monotonicity_in_argument(measure)};
  const Metric metric = measure.metric;
  const bool is_of_a_line =
      (metric == Metric::throughput || metric == Metric::source_throughput ||
       metric == Metric::source_loss ||
       (metric == Metric::loss && measure.station == spec.sources.front().to)) &&
      (!measure.source || spec.sources.size() == 1) && spec.stations.size() > 1 && is_a_line(spec);
  const bool varies_service = std::ranges::any_of(inputs, [](const ParameterRole& input) {
    return input.kind_as<ParameterKind>() == ParameterKind::service_time;
  });
  const auto has_line_rule = [&](const ParameterRole& input) {
    return input.owner_kind_as<OwnerKind>() == OwnerKind::station &&
           monotonicity_in_a_line(measure, input) != Monotonicity::unknown;
  };
  const bool follows_line_rules = is_of_a_line && std::ranges::all_of(inputs, has_line_rule);
  for (const ParameterRole& input : inputs) {
    const std::optional<ParameterKind> kind = kind_at(spec, measure, input);
    const bool may_bear_on_memory = input.owner_kind_as<OwnerKind>() == OwnerKind::none;
    // It may turn the station into one of another kind, for which nothing here holds.
    if (kind == ParameterKind::other && !follows_line_rules &&
        (metric != Metric::memory || may_bear_on_memory)) {
      monotonicity.directions.assign(inputs.size(), Monotonicity::unknown);
      break;
    }
    const Monotonicity own = !kind ? Monotonicity::flat
                             : follows_line_rules
                                 ? monotonicity_in_a_line(measure, input)
                                 : monotonicity_at_station(spec, measure, *kind, varies_service);
    monotonicity.directions.push_back(chained(own, direction_of(input)));
  }
  return monotonicity;
}

}  // namespace relsim::queue
