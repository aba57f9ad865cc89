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
  if (station.breakdown || station.order == Order::preemptive) return Mechanism::interruptible;
  return station.servers > max_plain_servers ? Mechanism::pool : Mechanism::plain;
}

std::vector<const Law*> laws_of(const Spec& spec) {
  std::vector<const Law*> laws;
  for (const Source& source : spec.sources) laws.push_back(&source.arrivals.gap);
  for (const Station& station : spec.stations) {
    laws.push_back(&station.service);
    if (!station.breakdown) continue;
    laws.push_back(&station.breakdown->life);
    laws.push_back(&station.breakdown->repair);
  }
  return laws;
}

void choose_resolution(const Spec& spec, Layout& layout) {
  double shortest = HUGE_VAL;
  std::size_t laws_with_atoms = 0;
  for (const Law* law : laws_of(spec)) {
    if (law->mean() > 0) shortest = std::min(shortest, law->mean());
    if (law->has_atoms()) ++laws_with_atoms;
  }
  layout.epoch = 0x1p14 * shortest;
  // Room for the rounding errors of some thousands of additions.
  layout.rounding = laws_with_atoms > 0 ? 0x1p-40 * layout.epoch : 0;
  const bool routes = std::ranges::any_of(layout.stations, &StationLayout::routes);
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

}  // namespace

Layout::Layout(const Spec& spec) {
  for (const Source& source : spec.sources) {
    sources.push_back(
        {static_cast<std::uint32_t>(source.to), static_cast<std::uint32_t>(source.arrivals.batch)});
  }
  for (const Station& station : spec.stations) {
    const Mechanism mechanism = mechanism_of(station);
    const bool one_timer = mechanism == Mechanism::pool || mechanism == Mechanism::clock;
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
  transit_slot = station_of.size();
  choose_resolution(spec, *this);
  first_source_slot = transit_slot + (ties ? 1 : 0);
  slots = slot_of_source(spec.sources.size());
  guess_stations(spec, *this);
}

}  // namespace relsim::queue
