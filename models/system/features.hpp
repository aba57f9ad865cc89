#pragma once

#include <string_view>

#include "sim/base/feature_set.hpp"

namespace relsim::system {

struct Block;
struct Crew;
struct Part;
struct Shock;
struct Spec;
struct Stock;

/// What a model may use beyond units that fail once, each by its own life. Costs change nothing
/// that happens, so they are no feature: only their own measures read them.
enum class Feature {
  redundancy,
  fixed_survival,
  standby_ageing,
  load_factor,
  load_sharing,
  imperfect_switch,
  repair,
  starts_down,
  inspection,
  age_replacement,
  voting_block,
  standby_block,
  network_block,
  time_reserve,
  crew,
  preemptive_crew,
  fifo_crew,
  shock,
  stock,
  resupply,
  resupply_channels,
  supplier_stock,
  reorder_point,
  periodic_refill,
  outside_demand,
  stops_while_down,
  failure_probability,
  failure_modes,
  imperfect_repair,
  initial_age,
  failed_start,
  common_cause,
  staggered_inspection,
  calendar_service,
  deferred_work,
  shifts,
  travel,
  lost_demands,
  switch_back,
  exclusive_spares,
  copies,
  block_stops,
  block_load,
  phases,
  phased_block,
};

using Features = FeatureSet<Feature>;

/// The features that the general methods were written for. Never extend this list: a method that
/// has learnt a new feature says so itself, by `core_features.with(...)`.
inline constexpr Features core_features{
    Feature::redundancy,      Feature::fixed_survival,  Feature::standby_ageing,
    Feature::load_factor,     Feature::load_sharing,    Feature::imperfect_switch,
    Feature::repair,          Feature::starts_down,     Feature::inspection,
    Feature::age_replacement, Feature::voting_block,    Feature::standby_block,
    Feature::network_block,   Feature::time_reserve,    Feature::crew,
    Feature::preemptive_crew, Feature::fifo_crew,       Feature::shock,
    Feature::stock,           Feature::resupply,        Feature::resupply_channels,
    Feature::supplier_stock,  Feature::reorder_point,   Feature::periodic_refill,
    Feature::outside_demand,  Feature::stops_while_down};

/// What real plants add. This list is never extended either.
inline constexpr Features plant_features{Feature::failure_probability,
                                         Feature::failure_modes,
                                         Feature::imperfect_repair,
                                         Feature::initial_age,
                                         Feature::failed_start,
                                         Feature::common_cause,
                                         Feature::staggered_inspection,
                                         Feature::calendar_service,
                                         Feature::deferred_work,
                                         Feature::shifts,
                                         Feature::travel,
                                         Feature::lost_demands,
                                         Feature::switch_back,
                                         Feature::exclusive_spares,
                                         Feature::copies,
                                         Feature::block_stops,
                                         Feature::block_load,
                                         Feature::phases,
                                         Feature::phased_block};

/// Returns the feature in words that can follow "does not handle".
std::string_view describe(Feature feature);

// The features of one thing leave out those of the things that it refers to.
Features features_of(const Part& part);
Features features_of(const Block& block);
Features features_of(const Crew& crew);
Features features_of(const Shock& shock);
Features features_of(const Stock& stock);

/// Returns all features that are in use anywhere in the model.
Features features_of(const Spec& spec);

}  // namespace relsim::system
