#include "models/queue/station_monotonicity.hpp"

#include <algorithm>
#include <optional>

namespace relsim::queue {
namespace {

using enum Monotonicity;

/// The rules for one station couple two designs on the same arrivals.
constexpr Support<Feature> station_rules{
    "the rules for a station", core_features.without({Feature::breakdowns}).with(any_arrivals)};
constexpr Support<Feature> waiting_rules{
    "the rules for waits",
    station_rules.handled.without({Feature::clock, Feature::last_in_first_out})};
/// Where all items are admitted and start in turn, each may bring its own service time.
constexpr Support<Feature> start_rules{
    "the rules for starts of service",
    waiting_rules.handled.with({Feature::fixed_routes, Feature::service_by_source,
                                Feature::bandwidth, Feature::server_schedule})};
constexpr Support<Feature> patience_rules{"the rules for patience",
                                          start_rules.handled.with({Feature::patience})};

/// Whether what the station does can change what comes to it.
bool is_on_a_loop(const Spec& spec, std::size_t station) {
  return std::ranges::binary_search(spec.bearing_on(spec.stations[station].feeders), station);
}

bool is_markov(const Spec& spec, const Station& station) {
  const auto is_poisson = [&](std::size_t source) {
    return spec.sources[source].arrivals.is_poisson();
  };
  return station.feeders.empty() && std::ranges::all_of(station.sources, is_poisson) &&
         station.service_of.empty() && station.service.exponential_rate();
}

bool adds_servers(ParameterKind kind) {
  return kind == ParameterKind::servers || kind == ParameterKind::phase_servers;
}

/// Items of one size make a capacity so many places, and a bandwidth one service time. With mixed
/// sizes no rule holds: a larger capacity may admit an item that then keeps out others.
bool has_one_size(const Spec& spec, const Station& station) {
  std::optional<double> common;
  for (std::size_t index = 0; index < spec.sources.size(); ++index) {
    const Source& source = spec.sources[index];
    const bool may_come = station.traffic.by_source.empty() || station.traffic.by_source[index] > 0;
    if (!may_come) continue;
    const std::optional<double> size = source.size ? source.size->constant_value() : std::nullopt;
    if (!size || common.value_or(*size) != *size) return false;
    common = size;
  }
  return true;
}

/// For any arrivals, more room or more servers admit more (Sonderman; Berger and Whitt).
Monotonicity monotonicity_of_loss(const Spec& spec, const Station& station, ParameterKind kind) {
  if (kind == ParameterKind::places || kind == ParameterKind::servers ||
      kind == ParameterKind::byte_capacity) {
    return falling;
  }
  if (kind == ParameterKind::service_time)
    return station.service.exponential_rate() ? rising : unknown;
  return kind == ParameterKind::arrival_gap && is_markov(spec, station) ? falling : unknown;
}

/// Where items start in turn and none is lost, each starts no later with more or faster servers in
/// any phase (Kiefer and Wolfowitz). For M/M/c/m, by the ratios of successive states.
Monotonicity monotonicity_of_waiting(const Spec& spec, const Station& station,
                                     const Measure& measure, ParameterKind kind) {
  const Features features = features_at(spec, station);
  if (station.ranks_items()) return unknown;
  if (station.places == unlimited ? !start_rules.handles(features)
                                  : !waiting_rules.handles(features) || !is_markov(spec, station) ||
                                        measure.source || measure.metric == Metric::service_level) {
    return unknown;
  }
  if (adds_servers(kind)) {
    const bool counts_all = measure.traits().subject == MeasureTraits::Subject::content &&
                            measure.traits().includes_service;
    return counts_all && station.places != unlimited ? unknown : falling;
  }
  if (kind == ParameterKind::bandwidth) return falling;
  if (kind != ParameterKind::arrival_gap) return rising;
  const bool is_alone = station.feeders.empty() && station.sources.size() == 1 &&
                        spec.sources[station.sources[0]].arrivals.is_renewal();
  return (is_markov(spec, station) || is_alone) && station.phases.empty() && !measure.source
             ? falling
             : unknown;
}

/// With exponential services and patience, more servers leave fewer waiting at every instant. Under
/// a schedule that needs a patience no shorter than a service: else an added server keeps items
/// that would have left, and they hold up the next phase.
Monotonicity monotonicity_with_patience(const Spec& spec, const Station& station,
                                        ParameterKind kind, bool varies_service) {
  const auto service = station.service.exponential_rate();
  const auto patience = station.patience->exponential_rate();
  if (!adds_servers(kind) || !patience_rules.handles(features_at(spec, station)) ||
      station.places != unlimited || station.ranks_items() || !station.service_of.empty()) {
    return unknown;
  }
  // In M/M/c+G the density of the offered wait shows it for any patience.
  if (station.phases.empty() && is_markov(spec, station)) return falling;
  return service && patience && *patience <= *service && !varies_service ? falling : unknown;
}

/// Until the first loss, a station with more room runs just as one with less.
Monotonicity monotonicity_of_first_loss(const Spec& spec, const Measure& measure,
                                        ParameterKind kind) {
  const Station& station = spec.stations[measure.station];
  const auto has_choice = [&](std::size_t source) { return !spec.sources[source].choices.empty(); };
  if (kind == ParameterKind::cell) return flat;
  if ((kind != ParameterKind::places && kind != ParameterKind::byte_capacity) ||
      station.when_full == WhenFull::block || std::ranges::any_of(station.sources, has_choice)) {
    return unknown;
  }
  return measure.metric == Metric::overflow ? falling : rising;
}

}  // namespace

Monotonicity monotonicity_at_station(const Spec& spec, Measure measure, ParameterKind kind,
                                     bool varies_service) {
  if (measure.traits().subject == MeasureTraits::Subject::first_loss)
    return monotonicity_of_first_loss(spec, measure, kind);
  const Station& station = spec.stations[measure.station];
  const bool adds_room = kind == ParameterKind::places || adds_servers(kind);
  if (measure.metric == Metric::memory) {
    if (station.byte_capacity) return kind == ParameterKind::byte_capacity ? rising : flat;
    return adds_room || kind == ParameterKind::cell ? rising : flat;
  }
  if (kind == ParameterKind::cell) return flat;
  const bool interrupts = station.order == Order::preemptive && !station.service.exponential_rate();
  if (interrupts || is_on_a_loop(spec, measure.station) || measure.stations(spec).size() > 1)
    return unknown;
  if (spec.sources.size() == 1) measure.source.reset();
  const Metric metric = measure.metric;
  const bool is_of_waits = measure.traits().subject == MeasureTraits::Subject::waits;
  if (station.patience) {
    const bool is_of_the_line = metric == Metric::abandoned || metric == Metric::queue_length ||
                                (is_of_waits && !measure.traits().includes_service);
    if (!is_of_the_line && metric != Metric::service_level) return unknown;
    const Monotonicity of_waits = monotonicity_with_patience(spec, station, kind, varies_service);
    return is_of_the_line ? of_waits : reversed(of_waits);
  }
  if (metric == Metric::service_level)
    return reversed(monotonicity_of_waiting(spec, station, measure, kind));
  if ((is_of_waits && metric != Metric::wait_offered) || metric == Metric::queue_length ||
      metric == Metric::in_system || metric == Metric::in_system_quantile) {
    return monotonicity_of_waiting(spec, station, measure, kind);
  }
  Features features = features_at(spec, station);
  const bool is_alike = has_one_size(spec, station);
  if (is_alike && station.bandwidth) features = features.without({Feature::bandwidth});
  if (is_alike) features = features.without({Feature::byte_capacity});
  if (measure.source || !station_rules.handles(features)) return unknown;
  switch (metric) {
    case Metric::byte_loss:
      return is_alike ? monotonicity_of_loss(spec, station, kind) : unknown;
    case Metric::loss:
      return monotonicity_of_loss(spec, station, kind);
    case Metric::source_loss:
      return station.next.empty() ? monotonicity_of_loss(spec, station, kind) : unknown;
    case Metric::throughput:
    case Metric::busy_servers:
      return adds_room || kind == ParameterKind::byte_capacity ? rising : unknown;
    case Metric::utilization:
      if (kind == ParameterKind::places || kind == ParameterKind::byte_capacity) return rising;
      return kind == ParameterKind::servers && !station.can_fill() ? falling : unknown;
    default:
      return unknown;
  }
}

}  // namespace relsim::queue
