#include "models/queue/simulate/layout.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

namespace relsim::queue {
namespace {

constexpr std::int64_t max_plain_servers = 256;
constexpr std::size_t max_slots = 4'000'000;

Mechanism mechanism_of(const Station& station) {
  if (station.clocked()) return Mechanism::clock;
  if (station.servers == unlimited) return Mechanism::pool;
  if (station.order == Order::shared) return Mechanism::shared;
  if (station.breakdown || station.order == Order::preemptive) return Mechanism::interruptible;
  return station.servers > max_plain_servers ? Mechanism::pool : Mechanism::plain;
}

void choose_resolution(const Spec& spec, Layout& layout) {
  double shortest = HUGE_VAL;
  std::int64_t laws_with_atoms = 0;
  const auto note = [&](const Law& law, std::int64_t users = 1) {
    if (law.mean() > 0) shortest = std::min(shortest, law.mean());
    if (law.has_atoms()) laws_with_atoms += users;
  };
  bool routes = std::ranges::any_of(layout.stations, &StationLayout::routes);
  for (const Source& source : spec.sources) {
    const ArrivalProcess& arrivals = source.arrivals;
    for (const Law* law : arrivals.laws()) note(*law, arrivals.count);
    if (arrivals.trace) note(Law::constant(arrivals.gap.mean()), 2);
    routes |= arrivals.is_closed || !source.route.empty();
  }
  for (const Station& station : spec.stations) {
    note(station.service);
    for (const StationPhase& phase : station.phases) note(phase.lasts);
    if (station.patience) note(*station.patience);
    if (!station.breakdown) continue;
    note(station.breakdown->life);
    note(station.breakdown->repair);
  }
  layout.epoch = 0x1p14 * shortest;
  // Room for the rounding errors of some thousands of additions.
  layout.rounding = laws_with_atoms > 0 ? 0x1p-40 * layout.epoch : 0;
  layout.ties = laws_with_atoms > (routes ? 0 : 1);
}

/// Returns the first of the new slots.
std::uint32_t add_slots(const Spec& spec, std::size_t station, std::int64_t count, Layout& layout) {
  const std::size_t first = layout.station_of.size();
  const std::size_t end = first + static_cast<std::size_t>(count);
  if (end > max_slots) {
    throw InputError(spec.stations[station].place,
                     fmt::format("the servers need more than {} timers in all, which is too many "
                                 "to simulate; use fewer servers",
                                 max_slots));
  }
  layout.station_of.resize(end, static_cast<std::uint32_t>(station));
  return static_cast<std::uint32_t>(first);
}

void guess_stations(const Spec& spec, Layout& layout) {
  for (const std::uint32_t station : layout.station_of) {
    const std::vector<Route>& routes = spec.stations[station].next;
    const auto likeliest = std::ranges::max_element(routes, {}, &Route::probability);
    const std::size_t next = likeliest == routes.end() ? station : likeliest->to;
    layout.likely_stations.push_back({station, static_cast<std::uint32_t>(next)});
  }
  layout.likely_stations.resize(layout.first_source_slot);
  for (const SourceLayout& source : layout.sources) {
    layout.likely_stations.push_back({source.to, source.to});
  }
}

void add_rules(const Spec& spec, Layout& layout) {
  for (const Station& station : spec.stations) {
    StationRules& rules = layout.rules.emplace_back(
        StationRules{.places = station.places,
                     .byte_limit = station.byte_capacity.value_or(HUGE_VAL) * (1 + byte_tolerance),
                     .bandwidth = station.bandwidth.value_or(0),
                     .is_scheduled = !station.phases.empty(),
                     .is_impatient = station.patience.has_value(),
                     .serves_by_source = !station.service_of.empty() && !station.bandwidth,
                     .preempts = station.order == Order::preemptive && station.servers != unlimited,
                     .blocks = station.blocks(),
                     .pushes_out = station.when_full == WhenFull::push_out});
    if (rules.is_scheduled) rules.phase_slot = add_slots(spec, layout.rules.size() - 1, 1, layout);
  }
  layout.unblock_slot = layout.station_of.size();
  if (std::ranges::any_of(layout.rules, &StationRules::blocks)) add_slots(spec, 0, 1, layout);
  layout.first_patience_slot = layout.station_of.size();
  for (std::size_t index = 0; index < layout.rules.size(); ++index) {
    if (layout.rules[index].is_impatient)
      layout.rules[index].patience_slot = add_slots(spec, index, 1, layout);
  }
  layout.first_emitter = {0};
  for (const Source& source : spec.sources) {
    const std::size_t end = layout.first_emitter.back() + source.arrivals.count;
    if (end > max_slots) {
      throw InputError(spec.stations[source.to].place,
                       fmt::format("the sources need more than {} timers in all, which is too many "
                                   "to simulate; lower a `count` or a `population`",
                                   max_slots));
    }
    layout.first_emitter.push_back(static_cast<std::uint32_t>(end));
  }
}

}  // namespace

Layout::Layout(const Spec& spec, bool follows) : follows_items(follows) {
  for (const Source& source : spec.sources) {
    sources.push_back(
        {static_cast<std::uint32_t>(source.to), static_cast<std::uint32_t>(source.arrivals.batch)});
  }
  for (const Station& station : spec.stations) {
    const Mechanism mechanism = mechanism_of(station);
    const bool one_timer = mechanism == Mechanism::pool || mechanism == Mechanism::clock ||
                           (mechanism == Mechanism::shared && !station.breakdown);
    stations.push_back(
        {.servers = station.servers,
         .capacity = station.capacity(),
         .first_slot = add_slots(spec, stations.size(), one_timer ? 1 : station.servers, *this),
         .first_line = static_cast<std::uint32_t>(lines),
         .mechanism = mechanism,
         .ranked = station.obeys_priority() && spec.ranks > 1,
         .lifo = station.order == Order::lifo,
         .routes = !station.next.empty()});
    lines += stations.back().ranked ? spec.ranks : 1;
  }
  departure_slots = station_of.size();
  for (std::size_t index = 0; index < stations.size(); ++index) {
    if (!spec.stations[index].breakdown) continue;
    stations[index].first_breakdown = add_slots(spec, index, stations[index].servers, *this);
  }
  first_phase_slot = station_of.size();
  if (follows_items) add_rules(spec, *this);
  transit_slot = station_of.size();
  choose_resolution(spec, *this);
  first_source_slot = transit_slot + (ties ? 1 : 0);
  slots = slot_of_source(spec.sources.size());
  if (!follows_items) guess_stations(spec, *this);
}

}  // namespace relsim::queue
