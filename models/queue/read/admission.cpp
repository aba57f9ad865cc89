#include "models/queue/read/admission.hpp"

#include <algorithm>
#include <cmath>

#include "models/queue/read/structural.hpp"

namespace relsim::queue {
namespace {

/// Loads and ratios of times that differ by less than this are equal.
constexpr double ratio_tolerance = 1e-12;

/// Whether a route leads from `from` to `to` on which every station but the last `passes` items on.
template <class Passes>
bool has_route(const Spec& spec, std::size_t from, std::size_t to, const Passes& passes) {
  std::vector<bool> seen(spec.stations.size());
  seen[from] = true;
  for (std::vector<std::size_t> open{from}; !open.empty();) {
    const std::size_t index = open.back();
    open.pop_back();
    if (index == to) return true;
    if (!passes(index)) continue;
    for (const Route& route : spec.stations[index].next) {
      if (!seen[route.to]) open.push_back(route.to);
      seen[route.to] = true;
    }
  }
  return false;
}

/// Whether more urgent items alone keep the servers busy.
bool is_saturated_above(const Station& station, std::size_t rank) {
  return rank > 0 && station.obeys_priority() &&
         station.load_up_to(rank - 1) >= 1 - ratio_tolerance;
}

/// Whether the source has the way to the station to itself now and then: no other source feeds it,
/// or all others can pause for as long as the stations take to empty.
bool is_alone_at_times(const Spec& spec, std::size_t source, std::size_t station) {
  std::vector<std::size_t> exits;
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    if (spec.stations[index].leaving > 0) exits.push_back(index);
  }
  const std::vector<std::size_t> drained = spec.upstream_of(exits);
  bool has_others = false;
  bool can_empty = true;
  for (const std::size_t index : spec.upstream_of({station})) {
    can_empty &=
        std::ranges::binary_search(drained, index) && !spec.overloaded(spec.stations[index]);
    for (const std::size_t other : spec.stations[index].sources) {
      if (other == source) continue;
      has_others = true;
      can_empty &= spec.sources[other].arrivals.has_unbounded_gaps();
    }
  }
  return !has_others || can_empty;
}

/// Whether the station has room for a positive share of the time. One that is always full needs a
/// load of 1 or more, and an arrival at the very instant of each departure.
bool has_room_at_times(const Spec& spec, std::size_t index) {
  const Station& station = spec.stations[index];
  if (station.load() < 1 - ratio_tolerance) return true;
  if (station.leaving == 0 && station.next.size() == 1 && station.next[0].to == index) return false;
  const auto is_continuous = [&](std::size_t source) {
    return spec.sources[source].arrivals.has_continuous_gaps();
  };
  return station.service.atoms().empty() ||
         (station.feeders.empty() && std::ranges::all_of(station.sources, is_continuous));
}

bool surely_serves(const Station& station, std::size_t rank) {
  if (station.load() < 1 - ratio_tolerance) return true;
  if (station.order == Order::lifo) return false;
  return rank == 0 || !station.ranks_items() ||
         (station.traffic.exact && !is_saturated_above(station, rank));
}

}  // namespace

bool never_arrives(const Spec& spec, std::size_t source, std::size_t station) {
  const Source& from = spec.sources[source];
  if (from.arrivals.is_silent()) return true;
  if (const auto& rates = spec.stations[station].traffic.by_source; !rates.empty()) {
    return rates[source] == 0;
  }
  if (from.to == station) return false;
  return is_crowded_out(spec, source) || !has_route(spec, from.to, station, [&](std::size_t index) {
           const Station& here = spec.stations[index];
           if (here.finite()) return here.capacity() > 0;
           return !here.traffic.is_known() || !is_saturated_above(here, from.rank);
         });
}

bool never_fits(const Spec& spec, const Station& station, std::optional<std::size_t> source) {
  if (!station.byte_capacity || station.traffic.total() == 0) return false;
  for (std::size_t index = 0; index < spec.sources.size(); ++index) {
    if (source.value_or(index) != index || station.traffic.by_source[index] == 0) continue;
    if (spec.sources[index].size->cdf(*station.byte_capacity * (1 + byte_tolerance)) > 0)
      return false;
  }
  return !source || station.traffic.by_source[*source] > 0;
}

bool is_crowded_out(const Spec& spec, std::size_t source) {
  if (!spec.stations.front().traffic.by_source.empty()) return false;
  const Station& station = spec.stations[spec.sources[source].to];
  const std::optional<double> gap = spec.sources[source].arrivals.period();
  // A service of no length would make room again within the instant.
  if (!gap || !station.finite() || station.service.cdf(0) > 0) return false;
  std::int64_t ahead = 0;
  for (const std::size_t other : station.sources) {
    const std::optional<double> other_gap = spec.sources[other].arrivals.period();
    if (other >= source || !other_gap) continue;
    const double ratio = *gap / *other_gap;
    constexpr double few_roundings = 4 * std::numeric_limits<double>::epsilon();
    if (std::abs(ratio - std::round(ratio)) <= few_roundings * ratio) {
      ahead += spec.sources[other].arrivals.batch;
    }
  }
  return ahead >= station.capacity();
}

bool is_surely_admitted(const Spec& spec, std::size_t source, std::size_t station) {
  if (spec.stations[station].capacity() == 0 || never_arrives(spec, source, station)) return false;
  if (!spec.stations[station].traffic.by_source.empty()) return false;
  if (is_alone_at_times(spec, source, station)) return true;
  const Source& from = spec.sources[source];
  const auto admits = [&](std::size_t index) {
    const Station& here = spec.stations[index];
    if (here.capacity() == 0) return false;
    if (max_items_present(spec, here) <= here.capacity()) return true;
    // Arrivals that keep to no grid of times cannot miss all moments with room.
    return index == from.to && from.arrivals.has_continuous_gaps() &&
           has_room_at_times(spec, index);
  };
  return admits(station) && has_route(spec, from.to, station, [&](std::size_t index) {
           return admits(index) && surely_serves(spec.stations[index], from.rank);
         });
}

}  // namespace relsim::queue
