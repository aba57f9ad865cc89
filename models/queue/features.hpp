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
};

using Features = FeatureSet<Feature>;

/// The features that the general methods were written for. Never extend this list: a method that
/// has learnt a new feature says so itself, by `core_features.with(...)`.
inline constexpr Features core_features{Feature::batches,         Feature::priorities,
                                        Feature::several_servers, Feature::unlimited_servers,
                                        Feature::clock,           Feature::finite_capacity,
                                        Feature::preemption,      Feature::last_in_first_out,
                                        Feature::breakdowns,      Feature::routing};

/// Returns the feature in words that can follow "does not handle".
std::string_view describe(Feature feature);

/// Returns the features of a station and of the sources that send straight to it.
Features features_at(const Spec& spec, const Station& station);

/// Returns all features that are in use anywhere in the network.
Features features_of(const Spec& spec);

}  // namespace relsim::queue
