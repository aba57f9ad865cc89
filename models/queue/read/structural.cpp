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

Value of_loss(const Spec& spec, const Station& station) {
  if (!station.finite()) return {{0, "there is always room"}};
  if (station.capacity() == 0) return {{1, "there is never room"}};
  if (max_items_present(spec, station) <= station.capacity())
    return {{0, "arrivals are too far apart"}};
  return std::nullopt;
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

std::optional<StructuralValue> structural_value(const Spec& spec, Features features,
                                                const Measure& measure) {
  constexpr Support<Feature> layout_rules{"the layout of the network", core_features};
  if (!layout_rules.handles(features)) return std::nullopt;
  const Station& station = spec.stations[measure.station];
  switch (measure.metric) {
    case Metric::memory:
      return {{static_cast<double>(station.capacity()) * *station.cell, "cells times their size"}};
    case Metric::loss:
      return of_loss(spec, station);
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
