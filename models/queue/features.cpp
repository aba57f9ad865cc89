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
    case Order::priority:
    case Order::fifo:
      break;
  }
  return {};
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
  }
  return "an unknown feature";
}

Features features_at(const Spec& spec, const Station& station) {
  const auto& [name, place, service, servers, places, order, breakdown, next, leaving, cell,
               sources, feeders, traffic] = station;
  Features features = spec.declared_features.with(features_of_order(order));
  features.add(Feature::priorities, spec.ranks > 1);
  features.add(Feature::several_servers, servers > 1 && servers != unlimited);
  features.add(Feature::unlimited_servers, servers == unlimited);
  features.add(Feature::clock, station.clocked());
  features.add(Feature::finite_capacity, station.finite());
  features.add(Feature::breakdowns, breakdown.has_value());
  features.add(Feature::routing, !next.empty());
  for (const std::size_t index : sources) {
    const auto& [source_name, arrivals, to, rank] = spec.sources[index];
    const auto& [gap, batch] = arrivals;
    features.add(Feature::batches, batch > 1);
  }
  return features;
}

Features features_of(const Spec& spec) {
  const auto& [sources, stations, ranks, deterministic, declared_features] = spec;
  Features features = declared_features;
  for (const Station& station : stations) features |= features_at(spec, station);
  return features;
}

}  // namespace relsim::queue
