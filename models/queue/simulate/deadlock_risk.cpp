#include "models/queue/simulate/deadlock_risk.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>
#include <utility>

#include <fmt/core.h>

namespace relsim::queue {
namespace {

/// The fewest items with which a station can refuse one for good; infinite if it never does.
double items_to_jam(const Spec& spec, const Station& station) {
  if (!station.blocks()) return HUGE_VAL;
  const bool line_drains = station.patience && station.places > 0;
  double items =
      station.finite() && !line_drains ? static_cast<double>(station.capacity()) : HUGE_VAL;
  if (!station.byte_capacity) return items;
  for (std::size_t index = 0; index < spec.sources.size(); ++index) {
    if (station.traffic.by_source[index] == 0) continue;
    const double largest = spec.sources[index].size->max();
    items = std::min(items, std::floor(*station.byte_capacity / largest * (1 + byte_tolerance)));
  }
  return items;
}

/// The most items that can be among the stations that an item can get to from this one.
double items_about(const Spec& spec, std::size_t station) {
  std::vector<bool> near = spec.downstream_of({station});
  near[station] = true;
  double items = 0;
  for (std::size_t index = 0; index < spec.sources.size(); ++index) {
    const ArrivalProcess& arrivals = spec.sources[index].arrivals;
    const auto is_near = [&](std::size_t each) { return near[each]; };
    if (arrivals.is_silent() || std::ranges::none_of(spec.stations_of(index), is_near)) continue;
    items += arrivals.is_closed ? static_cast<double>(arrivals.count) : HUGE_VAL;
  }
  return items;
}

/// The fewest items that jam a loop through this station and others, by Dijkstra's method.
double items_to_jam_a_loop(const Spec& spec, const std::vector<double>& jams, std::size_t start) {
  using Reached = std::pair<double, std::size_t>;
  std::priority_queue<Reached, std::vector<Reached>, std::greater<>> open;
  std::vector<bool> seen(spec.stations.size());
  for (open.emplace(jams[start], start); !open.empty();) {
    const auto [items, station] = open.top();
    open.pop();
    if (seen[station] || std::isinf(items)) continue;
    seen[station] = true;
    for (const std::size_t next : spec.stations[station].successors) {
      if (next == start && station != start) return items;
      if (next > start) open.emplace(items + jams[next], next);
    }
  }
  return HUGE_VAL;
}

}  // namespace

std::optional<std::string> deadlock_doubt(const Spec& spec) {
  if (!has_item_features(spec)) return std::nullopt;
  std::vector<double> jams;
  for (const Station& station : spec.stations)
    jams.push_back(station.traffic.total() > 0 ? items_to_jam(spec, station) : HUGE_VAL);
  for (std::size_t index = 0; index < jams.size(); ++index) {
    const Station& station = spec.stations[index];
    // A loop is found from its first station, which a later one must feed.
    const bool may_begin_a_loop = !station.feeders.empty() && station.feeders.back() > index;
    double needed = may_begin_a_loop ? items_to_jam_a_loop(spec, jams, index) : HUGE_VAL;
    if (jams[index] == 0 && !station.feeders.empty()) needed = 0;
    if (std::isinf(needed) || items_about(spec, index) < needed) continue;
    return fmt::format(
        "blocking at `{}` can end in a deadlock, which the run has not met; this is the value "
        "until then",
        station.name);
  }
  return std::nullopt;
}

}  // namespace relsim::queue
