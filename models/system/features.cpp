// Each function names every member of its struct, so that a new member does not compile until it
// has been decided here whether it is a feature.
#include "models/system/features.hpp"

#include "models/system/spec.hpp"

namespace relsim::system {
namespace {

Features features_of_switch(const Switch& switch_over) {
  [[maybe_unused]] const auto& [success, delay, part] = switch_over;
  return switch_over.is_perfect() ? Features() : Features{Feature::imperfect_switch};
}

Features features_of_mode(const Mode& mode) {
  const auto& [name, failure, upkeep, renews_unit] = mode;
  const auto& [life, common_cause] = failure;
  const auto& [repair, crew, priority, stock, inspect_every, inspect_first, restores,
               failure_cost] = upkeep;
  Features features;
  features.add(Feature::common_cause, common_cause > 0);
  features.add(Feature::repair, repair.has_value());
  features.add(Feature::crew, crew.has_value());
  features.add(Feature::stock, stock.has_value());
  features.add(Feature::inspection, inspect_every.has_value());
  features.add(Feature::staggered_inspection, inspect_first.has_value());
  features.add(Feature::imperfect_repair, restores < 1);
  return features;
}

}  // namespace

std::string_view describe(Feature feature) {
  switch (feature) {
    case Feature::redundancy:
      return "spare units";
    case Feature::fixed_survival:
      return "`survival`";
    case Feature::standby_ageing:
      return "cold or warm standby";
    case Feature::load_factor:
      return "a `load` other than 1";
    case Feature::load_sharing:
      return "load sharing";
    case Feature::imperfect_switch:
      return "an imperfect switch";
    case Feature::repair:
      return "repair";
    case Feature::starts_down:
      return "a part that starts down";
    case Feature::inspection:
      return "inspections";
    case Feature::age_replacement:
      return "replacement at a fixed age";
    case Feature::voting_block:
      return "series, parallel or voting blocks";
    case Feature::standby_block:
      return "a standby block";
    case Feature::network_block:
      return "a network";
    case Feature::time_reserve:
      return "a time reserve";
    case Feature::crew:
      return "a repair crew";
    case Feature::preemptive_crew:
      return "a preemptive crew";
    case Feature::fifo_crew:
      return "a crew that ignores priorities";
    case Feature::shock:
      return "shocks";
    case Feature::stock:
      return "a stock of spares";
    case Feature::resupply:
      return "resupply";
    case Feature::resupply_channels:
      return "limited resupply channels";
    case Feature::supplier_stock:
      return "a stock that draws on another";
    case Feature::reorder_point:
      return "a reorder point";
    case Feature::periodic_refill:
      return "periodic refills";
    case Feature::outside_demand:
      return "outside demand";
    case Feature::stops_while_down:
      return "`while_down: stop`";
    case Feature::failure_probability:
      return "`failure_probability`";
    case Feature::failure_modes:
      return "several failure modes";
    case Feature::imperfect_repair:
      return "`restores` below 100%";
    case Feature::initial_age:
      return "units that start used";
    case Feature::failed_start:
      return "`fails_to_start`";
    case Feature::common_cause:
      return "a beta factor";
    case Feature::staggered_inspection:
      return "`inspect_first`";
    case Feature::calendar_service:
      return "`service` by the calendar";
    case Feature::deferred_work:
      return "deferred work";
    case Feature::shifts:
      return "shifts";
    case Feature::travel:
      return "travel";
    case Feature::lost_demands:
      return "`when_empty: lose`";
    case Feature::switch_back:
      return "switching back";
    case Feature::exclusive_spares:
      return "exclusive spares";
    case Feature::copies:
      return "copies";
    case Feature::block_stops:
      return "`while_down: stop` on a block";
    case Feature::block_load:
      return "`load` on a block";
    case Feature::phases:
      return "phases";
    case Feature::phased_block:
      return "a system that changes with the phase";
  }
  return "an unknown feature";
}

Features features_of(const Part& part) {
  const auto& [name, count, need, failure, survival, idle_ageing, load, switch_over, repair, crew,
               priority, stock, starts_down, inspect_every, replace_at, replacement,
               failure_probability, modes, inspect_first, restores, age, fails_to_start, service,
               defer, failure_cost, planned_cost] = part;
  Features features = features_of_switch(switch_over);
  features |= features_of_mode({"", failure, part.upkeep()});
  for (const Mode& mode : modes) features |= features_of_mode(mode);
  features.add(Feature::failure_modes, !modes.empty());
  features.add(Feature::redundancy, count > need);
  features.add(Feature::fixed_survival, survival.has_value());
  features.add(Feature::standby_ageing, idle_ageing != 1);
  features.add(Feature::load_factor, load.front() != 1);
  features.add(Feature::load_sharing, load.size() > 1);
  features.add(Feature::failure_probability, failure_probability.has_value());
  features.add(Feature::starts_down, starts_down);
  features.add(Feature::initial_age, age > 0);
  features.add(Feature::failed_start, fails_to_start > 0);
  features.add(Feature::calendar_service, service.has_value());
  features.add(Feature::deferred_work, defer);
  features.add(Feature::age_replacement, replace_at.has_value());
  return features;
}

Features features_of(const Block& block) {
  const auto& [name, kind, members, need, switch_over, network, time_reserve, reserve_refills,
               switches_back, exclusive, starts_in_use, stops_while_down, load] = block;
  Features features = features_of_switch(switch_over);
  features.add(Feature::time_reserve, time_reserve > 0);
  features.add(Feature::switch_back, switches_back);
  features.add(Feature::exclusive_spares, exclusive.has_value());
  features.add(Feature::block_stops, stops_while_down);
  features.add(Feature::block_load, !load.empty());
  switch (kind) {
    case Block::Kind::at_least:
      return features.with({Feature::voting_block});
    case Block::Kind::standby:
      return features.with({Feature::standby_block});
    case Block::Kind::network:
      return features.with({Feature::network_block});
    case Block::Kind::phased:
      return features.with({Feature::phased_block});
  }
  return features;
}

Features features_of(const Crew& crew) {
  const auto& [name, size, order, shifts, travel, cost_rate] = crew;
  Features features{Feature::crew};
  features.add(Feature::shifts, !shifts.empty());
  features.add(Feature::travel, travel.has_value());
  switch (order) {
    case Crew::Order::preemptive:
      return features.with({Feature::preemptive_crew});
    case Crew::Order::fifo:
      return features.with({Feature::fifo_crew});
    case Crew::Order::priority:
      break;
  }
  return features;
}

Features features_of(const Shock& shock) {
  [[maybe_unused]] const auto& [name, every, parts, probability] = shock;
  return {Feature::shock};
}

Features features_of(const Stock& stock) {
  const auto& [name, spares, resupply, channels, from, reorder, refill_every, demand, loses_demands,
               cost] = stock;
  Features features{Feature::stock};
  features.add(Feature::resupply, resupply.has_value());
  features.add(Feature::resupply_channels, channels.has_value());
  features.add(Feature::supplier_stock, from.has_value());
  features.add(Feature::reorder_point, reorder.has_value());
  features.add(Feature::periodic_refill, refill_every.has_value());
  features.add(Feature::outside_demand, demand.has_value());
  features.add(Feature::lost_demands, loses_demands);
  return features;
}

Features features_of(const Spec& spec) {
  const auto& [parts, blocks, system, stops_while_down, crews, shocks, stocks, rewards, measures,
               holders, declared_features, phases, down_cost_rate, outage_cost, copies,
               copy_group] = spec;
  Features features = declared_features;
  features.add(Feature::stops_while_down, stops_while_down);
  features.add(Feature::phases, !phases.empty());
  features.add(Feature::copies, !copies.empty());
  for (const Part& part : parts) features |= features_of(part);
  for (const Block& block : blocks) features |= features_of(block);
  for (const Crew& crew : crews) features |= features_of(crew);
  for (const Shock& shock : shocks) features |= features_of(shock);
  for (const Stock& stock : stocks) features |= features_of(stock);
  return features;
}

}  // namespace relsim::system
