#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "models/queue/parameter_roles.hpp"
#include "models/queue/read/keys.hpp"
#include "models/queue/read/read.hpp"
#include "models/queue/read/traffic.hpp"
#include "sim/input/lists.hpp"

namespace relsim::queue {
namespace {

constexpr std::size_t max_stations = 10'000;
constexpr std::size_t max_sources = 10'000;
/// The traffic of each source at each station is kept where items must be told apart.
constexpr std::size_t max_source_station_pairs = 4'000'000;

void read_sources(const Field& section, const Names& stations, Spec& spec) {
  std::vector<std::int64_t> priorities;
  for (const Field& entry : section.entries()) {
    const Field owned = entry.owned_by(OwnerKind::source, spec.sources.size());
    spec.sources.push_back(read_source(owned, stations));
    priorities.push_back(read_priority(owned));
  }
  if (spec.sources.empty()) section.fail("a queue needs at least one source");

  std::vector<std::int64_t> distinct = priorities;
  std::ranges::sort(distinct);
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  spec.ranks = distinct.size();
  if (spec.ranks > max_ranks) {
    section.fail(fmt::format("the sources have {} different priorities; use at most {}", spec.ranks,
                             max_ranks));
  }
  for (std::size_t index = 0; index < priorities.size(); ++index) {
    spec.sources[index].rank = static_cast<std::size_t>(
        std::ranges::lower_bound(distinct, priorities[index]) - distinct.begin());
  }
}

void link_stations(Spec& spec) {
  for (Station& station : spec.stations) {
    for (const Route& route : station.next) station.successors.push_back(route.to);
  }
  for (std::size_t index = 0; index < spec.sources.size(); ++index) {
    const Source& source = spec.sources[index];
    if (source.arrivals.is_silent()) continue;
    for (const std::size_t entry : source.entries()) spec.stations[entry].sources.push_back(index);
    for (std::size_t leg = 1; leg < source.route.size(); ++leg) {
      std::vector<std::size_t>& successors = spec.stations[source.route[leg - 1]].successors;
      if (std::ranges::count(successors, source.route[leg]) == 0)
        successors.push_back(source.route[leg]);
    }
  }
  for (std::size_t from = 0; from < spec.stations.size(); ++from) {
    for (const std::size_t to : spec.stations[from].successors) {
      spec.stations[to].feeders.push_back(from);
    }
  }
}

void fit_stations_to_sources(const Field& section, Spec& spec) {
  check_limit(section.key_place(), spec.sources.size() * spec.stations.size(),
              max_source_station_pairs, "pairs of a source and a station");
  std::vector<std::vector<std::size_t>> reaching(spec.stations.size());
  for (std::size_t source = 0; source < spec.sources.size(); ++source) {
    if (spec.sources[source].arrivals.is_silent()) continue;
    for (const std::size_t station : spec.stations_of(source)) reaching[station].push_back(source);
  }
  const std::vector<Field> entries = section.entries();
  for (std::size_t index = 0; index < entries.size(); ++index) {
    fit_to_sources(entries[index], spec.sources, reaching[index], spec.stations[index]);
  }
}

/// Items with a `route` leave at its end, and those of a population may circle for ever.
std::vector<bool> stations_that_need_an_exit(const Spec& spec) {
  const auto needs_exit = [](const Source& source) {
    return source.route.empty() && !source.arrivals.is_closed;
  };
  const bool all_need_one = std::ranges::all_of(spec.sources, needs_exit);
  std::vector<bool> needs(spec.stations.size(), all_need_one);
  for (std::size_t index = 0; index < spec.sources.size() && !all_need_one; ++index) {
    if (!needs_exit(spec.sources[index])) continue;
    for (const std::size_t station : spec.stations_of(index)) needs[station] = true;
  }
  return needs;
}

void check_that_items_can_leave(const Spec& spec) {
  std::vector<std::vector<std::size_t>> senders(spec.stations.size());
  std::vector<std::size_t> open;
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    const Station& station = spec.stations[index];
    for (const Route& route : station.next) senders[route.to].push_back(index);
    if (station.leaving > 0 || station.is_bounded()) open.push_back(index);
  }
  std::vector<bool> has_exit(spec.stations.size());
  while (!open.empty()) {
    const std::size_t index = open.back();
    open.pop_back();
    if (!has_exit[index]) open.insert(open.end(), senders[index].begin(), senders[index].end());
    has_exit[index] = true;
  }
  const std::vector<bool> needs_exit = stations_that_need_an_exit(spec);
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    if (has_exit[index] || !needs_exit[index]) continue;
    throw InputError(
        spec.stations[index].place,
        fmt::format("items that reach `{}` can never leave, so they pile up without "
                    "end; let the probabilities under some `next` add up to less than 1",
                    spec.stations[index].name));
  }
}

bool is_deterministic(const Spec& spec) {
  const auto constant = [](const Law& law) { return law.constant_value().has_value(); };
  const auto regular = [&](const Source& source) {
    const ArrivalProcess& arrivals = source.arrivals;
    const bool replays_sizes = arrivals.trace && arrivals.trace->size_law();
    return arrivals.is_silent() || (arrivals.is_deterministic() &&
                                    (!source.size || replays_sizes || constant(*source.size)));
  };
  const auto has_route = [](const Source& source) {
    return !source.route.empty() || source.arrivals.is_silent();
  };
  const bool follows_next = !std::ranges::all_of(spec.sources, has_route);
  const auto certain = [&](const Station& station) {
    const auto& breakdown = station.breakdown;
    const bool has_constant_services =
        station.service_of.empty()
            ? constant(station.service)
            : station.bandwidth ||
                  std::ranges::all_of(station.service_of, constant, &SourceService::law);
    return has_constant_services &&
           (!breakdown || (constant(breakdown->life) && constant(breakdown->repair))) &&
           (!station.patience || constant(*station.patience)) &&
           std::ranges::all_of(station.phases, constant, &StationPhase::lasts) &&
           (!follows_next || station.next.size() + (station.leaving > 0 ? 1 : 0) == 1);
  };
  return std::ranges::all_of(spec.sources, regular) && std::ranges::all_of(spec.stations, certain);
}

Names names_in(const Field& section, const std::string& kind, std::size_t most) {
  const std::vector<Field> entries = section.entries();
  check_limit(section.key_place(), entries.size(), most, kind + "s");
  Names names(kind);
  for (const Field& entry : entries) names.add(entry.key(), entry.key_place());
  return names;
}

}  // namespace

Spec read_spec(const Fields& scenario) {
  const Names stations = names_in(scenario["stations"], "station", max_stations);
  if (stations.all().empty()) scenario["stations"].fail("a queue needs at least one station");
  const Names sources = names_in(scenario["sources"], "source", max_sources);

  Spec spec;
  for (const Field& entry : scenario["stations"].entries()) {
    const Field owned = entry.owned_by(OwnerKind::station, spec.stations.size());
    spec.stations.push_back(read_station(owned, stations, sources));
  }
  read_sources(scenario["sources"], stations, spec);
  link_stations(spec);
  const bool tells_items_apart = has_item_features(spec);
  if (tells_items_apart) fit_stations_to_sources(scenario["stations"], spec);
  check_that_items_can_leave(spec);
  spec.deterministic = is_deterministic(spec);
  if (tells_items_apart) {
    solve_traffic_by_source(spec);
  } else {
    solve_traffic_equations(spec);
  }
  return spec;
}

}  // namespace relsim::queue
