#pragma once

#include <string_view>

#include "sim/base/feature_set.hpp"

namespace relsim::queue {

struct Spec;
struct Station;

/// What a model may use beyond single arrivals at one reliable server with unlimited places.
enum class Feature {
  batches,
  priorities,
  several_servers,
  unlimited_servers,
  clock,
  finite_capacity,
  preemption,
  last_in_first_out,
  breakdowns,
  routing,
  like_sources,  ///< A `count` of open sources that the reader could not merge.
  first_arrival,
  random_batches,
  source_phases,
  trace,
  population,
  station_choice,  ///< A list under `to`, with either `pick`.
  fixed_routes,
  service_by_source,
  bandwidth,
  byte_capacity,
  patience,
  blocking,  ///< It is a feature of the receiving station, and of those that send to it.
  push_out,
  processor_sharing,
  server_schedule,
};

using Features = FeatureSet<Feature>;

/// The features that the general methods were written for. Never extend this list: a method that
/// has learnt a new feature says so itself, by `core_features.with(...)`.
inline constexpr Features core_features{Feature::batches,         Feature::priorities,
                                        Feature::several_servers, Feature::unlimited_servers,
                                        Feature::clock,           Feature::finite_capacity,
                                        Feature::preemption,      Feature::last_in_first_out,
                                        Feature::breakdowns,      Feature::routing};

/// The features for which the simulator must follow each item and each of a count of sources. A
/// `size` alone is none, since it bears only on `byte_loss`. Never extend this list either.
inline constexpr Features item_features{
    Feature::like_sources,   Feature::first_arrival, Feature::random_batches,
    Feature::source_phases,  Feature::trace,         Feature::population,
    Feature::station_choice, Feature::fixed_routes,  Feature::service_by_source,
    Feature::bandwidth,      Feature::byte_capacity, Feature::patience,
    Feature::blocking,       Feature::push_out,      Feature::processor_sharing,
    Feature::server_schedule};

/// Returns the feature in words that can follow "does not handle".
std::string_view describe(Feature feature);

/// Returns the features of a station and of the sources that send straight to it.
Features features_at(const Spec& spec, const Station& station);

/// Returns all features that are in use anywhere in the network.
Features features_of(const Spec& spec);

bool has_item_features(const Spec& spec);

}  // namespace relsim::queue
