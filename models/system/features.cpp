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
  }
  return "an unknown feature";
}

Features features_of(const Part& part) {
  const auto& [name, count, need, failure, survival, idle_ageing, load, switch_over, repair, crew,
               priority, stock, starts_down, inspect_every, replace_at, replacement] = part;
  [[maybe_unused]] const auto& [life] = failure;
  Features features = features_of_switch(switch_over);
  features.add(Feature::redundancy, count > need);
  features.add(Feature::fixed_survival, survival.has_value());
  features.add(Feature::standby_ageing, idle_ageing != 1);
  features.add(Feature::load_factor, load.front() != 1);
  features.add(Feature::load_sharing, load.size() > 1);
  features.add(Feature::repair, repair.has_value());
  features.add(Feature::crew, crew.has_value());
  features.add(Feature::stock, stock.has_value());
  features.add(Feature::starts_down, starts_down);
  features.add(Feature::inspection, inspect_every.has_value());
  features.add(Feature::age_replacement, replace_at.has_value());
  return features;
}

Features features_of(const Block& block) {
  const auto& [name, kind, members, need, switch_over, network, time_reserve, reserve_refills] =
      block;
  Features features = features_of_switch(switch_over);
  features.add(Feature::time_reserve, time_reserve > 0);
  switch (kind) {
    case Block::Kind::at_least:
      return features.with({Feature::voting_block});
    case Block::Kind::standby:
      return features.with({Feature::standby_block});
    case Block::Kind::network:
      return features.with({Feature::network_block});
  }
  return features;
}

Features features_of(const Crew& crew) {
  const auto& [name, size, order] = crew;
  switch (order) {
    case Crew::Order::preemptive:
      return {Feature::crew, Feature::preemptive_crew};
    case Crew::Order::fifo:
      return {Feature::crew, Feature::fifo_crew};
    case Crew::Order::priority:
      break;
  }
  return {Feature::crew};
}

Features features_of(const Shock& shock) {
  [[maybe_unused]] const auto& [name, every, parts, probability] = shock;
  return {Feature::shock};
}

Features features_of(const Stock& stock) {
  const auto& [name, spares, resupply, channels, from, reorder, refill_every, demand] = stock;
  Features features{Feature::stock};
  features.add(Feature::resupply, resupply.has_value());
  features.add(Feature::resupply_channels, channels.has_value());
  features.add(Feature::supplier_stock, from.has_value());
  features.add(Feature::reorder_point, reorder.has_value());
  features.add(Feature::periodic_refill, refill_every.has_value());
  features.add(Feature::outside_demand, demand.has_value());
  return features;
}

Features features_of(const Spec& spec) {
  const auto& [parts, blocks, system, stops_while_down, crews, shocks, stocks, rewards, measures,
               holders, declared_features] = spec;
  Features features = declared_features;
  features.add(Feature::stops_while_down, stops_while_down);
  for (const Part& part : parts) features |= features_of(part);
  for (const Block& block : blocks) features |= features_of(block);
  for (const Crew& crew : crews) features |= features_of(crew);
  for (const Shock& shock : shocks) features |= features_of(shock);
  for (const Stock& stock : stocks) features |= features_of(stock);
  return features;
}

}  // namespace relsim::system
