// Each function names every member of its struct, so that a new member does not compile until it
// has been decided here whether it is a feature.
#include "models/queue/features.hpp"

#include "models/queue/spec.hpp"

namespace relsim::queue {
namespace {

Features features_of_order(Order order) {
  switch (order) {
    case Order::preemptive:
      return {Feature::preemption};
    case Order::lifo:
      return {Feature::last_in_first_out};
    case Order::shared:
      return {Feature::processor_sharing};
    case Order::priority:
    case Order::fifo:
      break;
  }
  return {};
}

Features features_of_source(const Source& source) {
  const auto& [name, arrivals, to, rank, size, choices, pick, route] = source;
  const auto& [gap, batch, random_batch, count, first, phases, trace, repeat_every, is_closed] =
      arrivals;
  Features features;
  features.add(Feature::batches, batch > 1);
  features.add(Feature::random_batches, random_batch.has_value());
  features.add(Feature::like_sources, count > 1 && !is_closed);
  features.add(Feature::first_arrival, first.has_value());
  features.add(Feature::source_phases, !phases.empty());
  features.add(Feature::trace, trace != nullptr);
  features.add(Feature::population, is_closed);
  features.add(Feature::station_choice, !choices.empty());
  features.add(Feature::fixed_routes, !route.empty());
  return features;
}

}  // namespace

std::string_view describe(Feature feature) {
  switch (feature) {
    case Feature::batches:
      return "batches";
    case Feature::priorities:
      return "priorities";
    case Feature::several_servers:
      return "several servers";
    case Feature::unlimited_servers:
      return "unlimited servers";
    case Feature::clock:
      return "a `clock`";
    case Feature::finite_capacity:
      return "limited places";
    case Feature::preemption:
      return "`order: preemptive`";
    case Feature::last_in_first_out:
      return "`order: lifo`";
    case Feature::breakdowns:
      return "breakdowns";
    case Feature::routing:
      return "routes to other stations";
    case Feature::like_sources:
      return "a `count` of sources";
    case Feature::first_arrival:
      return "`first`";
    case Feature::random_batches:
      return "batches of random size";
    case Feature::source_phases:
      return "a source with `phases`";
    case Feature::trace:
      return "a `trace`";
    case Feature::population:
      return "a `population`";
    case Feature::station_choice:
      return "a choice of stations";
    case Feature::fixed_routes:
      return "a `route`";
    case Feature::service_by_source:
      return "`service_of`";
    case Feature::bandwidth:
      return "a `bandwidth`";
    case Feature::byte_capacity:
      return "a `capacity` in bytes";
    case Feature::patience:
      return "`patience`";
    case Feature::blocking:
      return "`when_full: block`";
    case Feature::push_out:
      return "`when_full: push_out`";
    case Feature::processor_sharing:
      return "`order: shared`";
    case Feature::server_schedule:
      return "a station with `phases`";
  }
  return "an unknown feature";
}

Features features_at(const Spec& spec, const Station& station) {
  const auto& [name, place, service, servers, places, order, breakdown, next, leaving, cell,
               service_of, bandwidth, byte_capacity, patience, when_full, phases, sources, feeders,
               successors, traffic] = station;
  Features features = spec.declared_features.with(features_of_order(order));
  features.add(Feature::priorities, spec.ranks > 1);
  features.add(Feature::several_servers, servers > 1 && servers != unlimited);
  features.add(Feature::unlimited_servers, servers == unlimited);
  features.add(Feature::clock, station.clocked());
  features.add(Feature::finite_capacity, station.finite());
  features.add(Feature::breakdowns, breakdown.has_value());
  features.add(Feature::routing, !successors.empty());
  features.add(Feature::service_by_source, !service_of.empty() && !bandwidth);
  features.add(Feature::bandwidth, bandwidth.has_value());
  features.add(Feature::byte_capacity, byte_capacity.has_value());
  features.add(Feature::patience, patience.has_value());
  features.add(Feature::blocking, station.blocks() && !feeders.empty());
  features.add(Feature::push_out, when_full == WhenFull::push_out && station.can_fill());
  features.add(Feature::server_schedule, !phases.empty());
  features.add(Feature::blocking, spec.can_be_blocked(station));
  for (const std::size_t index : sources) features |= features_of_source(spec.sources[index]);
  return features;
}

Features features_of(const Spec& spec) {
  const auto& [sources, stations, ranks, deterministic, declared_features] = spec;
  Features features = declared_features;
  for (const Station& station : stations) features |= features_at(spec, station);
  return features;
}

bool has_item_features(const Spec& spec) {
  const Features features = features_of(spec);
  return features.without(item_features) != features;
}

}  // namespace relsim::queue
