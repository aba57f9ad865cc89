#include "models/queue/read/structural.hpp"

#include <algorithm>
#include <cmath>

#include "models/queue/read/admission.hpp"

namespace relsim::queue {
namespace {

using Value = std::optional<StructuralValue>;

constexpr double rounding = 1e-12;

double outlets(const Station& station) {
  return static_cast<double>(station.clocked() ? 1 : station.servers);
}

bool never_queues(const Spec& spec, const Station& station) {
  return station.places == 0 || station.servers == unlimited ||
         max_items_present(spec, station) <= station.servers;
}

/// The longest wait that limited places and bounded services allow.
double longest_wait(const Station& station) {
  if (!station.finite() || station.breakdown || !station.serves_in_turn()) return HUGE_VAL;

  return std::ceil(static_cast<double>(station.places) / outlets(station)) * station.service.max();
}

Value of_loss(const Spec& spec, const Measure& measure) {
  const Station& station = spec.stations[measure.station];
  if (const auto reason = why_never_loses(spec, measure.station)) return {{0, *reason}};
  if (station.capacity() == 0 || never_fits(spec, station, measure.source))
    return {{1, "there is never room"}};
  return std::nullopt;
}

/// The number of items that can ever get to a station, if all belong to populations.
std::int64_t population_at(const Spec& spec, const Station& station) {
  std::int64_t items = station.traffic.by_source.empty() ? unlimited : 0;
  for (std::size_t index = 0; index < station.traffic.by_source.size(); ++index) {
    if (station.traffic.by_source[index] == 0) continue;
    if (!spec.sources[index].arrivals.is_closed) return unlimited;
    items += spec.sources[index].arrivals.count;
  }
  return items;
}

std::int64_t fewest_servers(const Station& station) {
  std::int64_t fewest = station.servers;
  for (const StationPhase& phase : station.phases) fewest = std::min(fewest, phase.servers);
  return fewest;
}

/// Whether every item finds a server at once, whatever features the model has.
bool has_a_server_for_all(const Spec& spec, const Station& station) {
  return !station.clocked() && population_at(spec, station) <= fewest_servers(station);
}

bool never_abandons(const Spec& spec, const Station& station) {
  return !station.patience || station.places == 0 || has_a_server_for_all(spec, station);
}

Value of_source(const Spec& spec, const Measure& measure) {
  if (spec.sources[*measure.source].arrivals.is_silent()) return {{0, "it never sends"}};
  const auto lets_go = [&](std::size_t index) { return spec.stations[index].leaving > 0; };
  if (measure.metric == Metric::source_throughput && spec.sources[*measure.source].route.empty() &&
      std::ranges::none_of(measure.stations(spec), lets_go)) {
    return {{0, "its items never leave served"}};
  }
  const auto keeps_all = [&](std::size_t index) {
    return why_never_loses(spec, index) && never_abandons(spec, spec.stations[index]);
  };
  if (measure.metric == Metric::source_loss &&
      std::ranges::all_of(measure.stations(spec), keeps_all))
    return {{0, "no station on its way loses an item"}};
  return std::nullopt;
}

/// The values that hold whatever features the model has.
Value by_general_rules(const Spec& spec, const Measure& measure) {
  if (measure.traits().is_end_to_end) return of_source(spec, measure);
  const Station& station = spec.stations[measure.station];
  const auto no_loss = [&] { return why_never_loses(spec, measure.station); };
  const bool begins_at_once = station.order == Order::shared || has_a_server_for_all(spec, station);
  const bool is_never_held_up = !station.breakdown && !spec.can_be_blocked(station);
  switch (measure.metric) {
    case Metric::memory:
      if (station.byte_capacity) return {{*station.byte_capacity, "its capacity"}};
      return {{static_cast<double>(station.capacity()) * *station.cell, "cells times their size"}};
    case Metric::loss:
    case Metric::byte_loss:
      return of_loss(spec, measure);
    case Metric::overflow:
      return no_loss() ? Value({0, *no_loss()}) : std::nullopt;
    case Metric::abandoned:
      return never_abandons(spec, station) ? Value({0, "no item gives up"}) : std::nullopt;
    case Metric::blocked:
      return spec.can_be_blocked(station) ? std::nullopt : Value({0, "no station blocks it"});
    case Metric::in_system_quantile:
      return station.traffic.total() == 0 || station.capacity() == 0
                 ? Value({0, "no item can be there"})
                 : std::nullopt;
    case Metric::service_level:
      if (station.capacity() == 0) return {{0, "there is never room"}};
      return begins_at_once && !station.breakdown && fewest_servers(station) > 0 && no_loss()
                 ? Value({1, "every service begins at once"})
                 : std::nullopt;
    default:
      break;
  }
  if (station.traffic.by_source.empty()) return std::nullopt;
  const MeasureTraits traits = measure.traits();
  const bool has_no_line = station.places == 0 || has_a_server_for_all(spec, station);
  const bool may_slow = station.order == Order::shared && !station.phases.empty();
  if (traits.subject == MeasureTraits::Subject::waits && !traits.includes_service) {
    if (has_no_line && is_never_held_up && !may_slow) return {{0, "no item ever waits"}};
    const bool gives_up_in_time = measure.metric == Metric::wait_exceeds && station.patience &&
                                  station.patience->max() <= measure.argument;
    if (gives_up_in_time && is_never_held_up && station.order != Order::preemptive)
      return {{0, "no item waits beyond its patience"}};
  }
  if (measure.metric == Metric::queue_length && has_no_line && !may_slow)
    return {{0, "no item ever queues"}};
  if (measure.metric == Metric::state &&
      measure.items() > std::min(station.capacity(), population_at(spec, station))) {
    return {{0, "it never holds that many"}};
  }
  if (station.traffic.total() > 0 || traits.subject == MeasureTraits::Subject::waits)
    return std::nullopt;
  const bool is_idle = measure.metric == Metric::idle_at || measure.metric == Metric::state;
  return {{is_idle ? 1.0 : 0.0, "no item can be there"}};
}

Value of_waits(const Spec& spec, const Station& station, const Measure& measure) {
  if (measure.source && !is_surely_admitted(spec, *measure.source, measure.station)) {
    return std::nullopt;
  }
  if (never_queues(spec, station) && !station.breakdown) {
    if (measure.metric != Metric::sojourn) return {{0, "no item ever waits"}};
    if (const auto service = station.service.constant_value()) {
      return {{*service, "no item ever waits"}};
    }
  }
  if (measure.metric != Metric::wait_exceeds) return std::nullopt;
  if (measure.argument >= longest_wait(station)) return {{0, "no wait can be that long"}};
  if (station.clocked() && measure.argument == 0) return {{1, "every item waits for a tick"}};
  return std::nullopt;
}

bool is_surely_empty(const Spec& spec, const Station& station, const Measure& measure) {
  if (station.capacity() == 0) return true;
  if (!measure.traits().at_instant) return station.traffic.total() == 0;
  for (const std::size_t upstream : spec.upstream_of({measure.station})) {
    for (const std::size_t source : spec.stations[upstream].sources) {
      if (spec.sources[source].arrivals.chance_of_arrival_by(measure.argument * (1 + rounding)) > 0)
        return false;
    }
  }
  return true;
}

Value of_contents(const Spec& spec, const Station& station, const Measure& measure) {
  const bool state = measure.metric == Metric::state;
  if (is_surely_empty(spec, station, measure)) {
    const bool idle = measure.metric == Metric::idle_at || (state && measure.items() == 0);
    return {{idle ? 1.0 : 0.0, "no item can be there"}};
  }
  if (state && measure.items() > std::min(station.capacity(), max_items_present(spec, station))) {
    return {{0, "it never holds that many"}};
  }
  if (measure.metric == Metric::queue_length && never_queues(spec, station)) {
    return {{0, "no item ever queues"}};
  }
  if (!spec.overloaded(station) || !station.traffic.exact) return std::nullopt;
  constexpr const char* endless = "the queue grows without end";
  if (state) return {{0, endless}};
  if (measure.metric == Metric::utilization) return {{1, endless}};
  if (measure.metric == Metric::busy_servers) {
    return {{static_cast<double>(station.servers), endless}};
  }
  return std::nullopt;
}

}  // namespace

std::int64_t max_items_present(const Spec& spec, const Station& station) {
  if (station.breakdown) return unlimited;
  const auto within_a_service = [&](const Law& gap) {
    return std::ceil(station.service.max() / gap.min() * (1 - rounding));
  };
  double items = 0;
  for (const std::size_t index : station.sources) {
    const Source& source = spec.sources[index];
    items += within_a_service(source.arrivals.gap) * static_cast<double>(source.arrivals.batch);
  }
  for (const std::size_t index : station.feeders) {
    const Station& feeder = spec.stations[index];
    // What is left of an interrupted service may be ever so short.
    if (feeder.order == Order::preemptive && feeder.ranks_items()) return unlimited;
    items += within_a_service(feeder.service) * outlets(feeder);
  }
  return items <= std::min(outlets(station), 1e15) ? static_cast<std::int64_t>(items) : unlimited;
}

std::optional<const char*> why_never_loses(const Spec& spec, std::size_t index) {
  const Station& station = spec.stations[index];
  if (!station.can_fill()) return "there is always room";
  if (station.traffic.by_source.empty()) {
    if (station.sources.empty() && station.feeders.empty()) return "no item reaches it";
    const bool keeps_up =
        station.capacity() > 0 && max_items_present(spec, station) <= station.capacity();
    return keeps_up ? std::optional("arrivals are too far apart") : std::nullopt;
  }
  if (station.traffic.total() == 0) return "no item reaches it";
  // An item for which a list has no room is lost at the first of its stations.
  const auto may_be_lost = [&](std::size_t id) {
    const Source& source = spec.sources[id];
    const auto fills = [&](std::size_t other) { return spec.stations[other].can_fill(); };
    return source.to == index && std::ranges::all_of(source.choices, fills);
  };
  if (station.when_full != WhenFull::push_out && (station.blocks() || station.feeders.empty()) &&
      std::ranges::none_of(station.sources, may_be_lost)) {
    return "only items for which it has room come to it";
  }
  const std::int64_t items = population_at(spec, station);
  if (items == unlimited || items - fewest_servers(station) > station.places) return std::nullopt;
  double bytes = 0;
  for (std::size_t id = 0; station.byte_capacity && id < spec.sources.size(); ++id) {
    const Source& source = spec.sources[id];
    if (station.traffic.by_source[id] > 0)
      bytes += static_cast<double>(source.arrivals.count) * source.size->max();
  }
  if (bytes > station.byte_capacity.value_or(0)) return std::nullopt;
  return "it has room for the whole population";
}

std::optional<StructuralValue> structural_value(const Spec& spec, Features features,
                                                const Measure& measure) {
  constexpr Support<Feature> general_rules{"the layout of the network",
                                           core_features.with(item_features)};
  constexpr Support<Feature> layout_rules{"the layout of the network", core_features};
  if (!general_rules.handles(features)) return std::nullopt;
  if (const Value value = by_general_rules(spec, measure)) return value;
  if (!layout_rules.handles(features) || !measure.traits().is_core) return std::nullopt;
  const Station& station = spec.stations[measure.station];
  switch (measure.metric) {
    case Metric::loss:
      return std::nullopt;
    case Metric::wait:
    case Metric::sojourn:
    case Metric::wait_offered:
    case Metric::wait_exceeds:
    case Metric::wait_quantile:
      return of_waits(spec, station, measure);
    default:
      return of_contents(spec, station, measure);
  }
}

}  // namespace relsim::queue
