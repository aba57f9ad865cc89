#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "models/queue/parameter_roles.hpp"
#include "models/queue/read/read.hpp"
#include "models/queue/read/traffic.hpp"
#include "sim/input/law_scale.hpp"
#include "sim/input/lists.hpp"
#include "sim/input/read_law.hpp"

namespace relsim::queue {
namespace {

constexpr std::size_t max_stations = 10'000;
constexpr std::size_t max_sources = 10'000;
constexpr std::int64_t max_servers = 1'000'000'000;
constexpr std::int64_t max_places = 1'000'000'000'000'000;
constexpr std::int64_t max_batch = 1'000'000;
constexpr std::int64_t max_priority = 1'000'000'000;
/// Servers that break down or are interrupted each need timers of their own.
constexpr std::int64_t max_distinct_servers = 100'000;

std::int64_t read_count(const Field& field, std::int64_t least, std::int64_t most) {
  if (field.is("unlimited")) return unlimited;
  if (is_identifier(field.text()) && field.scope().find(field.text()) == nullptr) {
    std::vector<std::string> known{"unlimited"};
    for (const Parameter& parameter : field.scope().parameters) known.push_back(parameter.name);
    field.fail(fmt::format("`{}` is neither a number nor a parameter; {}", field.text(),
                           suggest(field.text(), known)));
  }
  return field.integer(least, most);
}

Order read_order(const Field& field) {
  return field.choice<Order>({{"priority", Order::priority},
                              {"preemptive", Order::preemptive},
                              {"fifo", Order::fifo},
                              {"lifo", Order::lifo}});
}

void read_routes(const Fields& fields, const Names& stations, Station& station) {
  long double routed = 0;
  for (const Field& entry : fields.entries_of("next")) {
    const Route route{stations.index_of(entry.key(), entry.key_place()),
                      entry.with_role(ParameterKind::routing).probability()};
    if (route.probability > 0) station.next.push_back(route);
    routed += route.probability;
  }
  constexpr double rounding = 1e-14;
  const auto leaving = static_cast<double>(1 - routed);
  if (leaving < -rounding) {
    fields["next"].fail(fmt::format(
        "the probabilities under `next` add up to {:.15g}; make that 1 or less", 1 - leaving));
  }
  station.leaving = leaving > rounding ? leaving : 0;
}

void read_clock(const Fields& fields, Station& station) {
  fields.forbid("servers", "with a `clock`");
  fields.forbid("breakdown", "with a `clock`");
  if (station.order == Order::preemptive) {
    fields["order"].fail("with a `clock` there is no service to interrupt; write `priority`");
  }
  station.servers = 0;
}

void read_servers(const Fields& fields, Station& station) {
  if (const auto servers = fields.find("servers")) {
    station.servers =
        read_count(servers->with_role(ParameterKind::servers, "servers"), 1, max_servers);
  }
  if (const auto breakdown = fields.find("breakdown")) {
    const Fields laws = breakdown->keys({"life", "repair"});
    station.breakdown = {read_recurring_law(laws["life"]), read_law(laws["repair"])};
  }
  const bool interrupts = station.order == Order::preemptive && station.servers != unlimited;
  if ((station.breakdown || interrupts) && station.servers > max_distinct_servers) {
    fields["servers"].fail(fmt::format("with {}, give a number of servers up to {}",
                                       station.breakdown ? "`breakdown`" : "`order: preemptive`",
                                       max_distinct_servers));
  }
}

Station read_station(const Field& entry, const Names& stations) {
  const Fields fields =
      entry.keys({"servers", "places", "service", "clock", "order", "breakdown", "next", "cell"});
  const Field pace = fields.one_of({"service", "clock"});
  const bool clocked = pace.key() == "clock";
  Station station{entry.key(), entry.key_place(),
                  clocked ? Law::constant(pace.time(Sign::positive))
                          : read_recurring_law(with_scale_role(pace, ParameterKind::service_time))};
  if (const auto order = fields.find("order")) station.order = read_order(*order);
  if (const auto places = fields.find("places")) {
    station.places = read_count(places->with_role(ParameterKind::places, "places"), 0, max_places);
  }
  if (const auto cell = fields.find("cell"))
    station.cell = cell->with_role(ParameterKind::cell).bytes();
  if (clocked) {
    read_clock(fields, station);
  } else {
    read_servers(fields, station);
  }
  read_routes(fields, stations, station);
  return station;
}

void read_sources(const Field& section, const Names& stations, Spec& spec) {
  Names names("source");
  std::vector<std::int64_t> priorities;
  const std::vector<Field> entries = section.entries();
  check_limit(section.key_place(), entries.size(), max_sources, "sources");
  for (const Field& entry : entries) {
    names.add(entry.key(), entry.key_place());
    const Fields fields = entry.owned_by(OwnerKind::source, spec.sources.size())
                              .keys({"every", "to", "priority", "batch"});
    Source source{
        entry.key(),
        {read_recurring_law(with_scale_role(fields["every"], ParameterKind::arrival_gap))},
        stations.index_of(fields["to"])};
    if (const auto batch = fields.find("batch"))
      source.arrivals.batch = batch->integer(1, max_batch);
    const auto priority = fields.find("priority");
    priorities.push_back(priority ? priority->integer(-max_priority, max_priority) : 0);
    spec.stations[source.to].sources.push_back(spec.sources.size());
    spec.sources.push_back(std::move(source));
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

void check_that_items_can_leave(const Spec& spec) {
  std::vector<std::size_t> exits;
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    const Station& station = spec.stations[index];
    if (station.leaving > 0 || station.finite()) exits.push_back(index);
  }
  const std::vector<std::size_t> open = spec.upstream_of(exits);
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    if (std::ranges::binary_search(open, index)) continue;
    throw InputError(
        spec.stations[index].place,
        fmt::format("items that reach `{}` can never leave, so they pile up without "
                    "end; let the probabilities under some `next` add up to less than 1",
                    spec.stations[index].name));
  }
}

bool is_deterministic(const Spec& spec) {
  const auto constant = [](const Law& law) { return law.constant_value().has_value(); };
  const auto regular = [&](const Source& source) { return source.arrivals.period().has_value(); };
  const auto certain = [&](const Station& station) {
    const auto& breakdown = station.breakdown;
    return constant(station.service) &&
           (!breakdown || (constant(breakdown->life) && constant(breakdown->repair))) &&
           station.next.size() + (station.leaving > 0 ? 1 : 0) == 1;
  };
  return std::ranges::all_of(spec.sources, regular) && std::ranges::all_of(spec.stations, certain);
}

}  // namespace

Spec read_spec(const Fields& scenario) {
  const std::vector<Field> entries = scenario["stations"].entries();
  if (entries.empty()) scenario["stations"].fail("a queue needs at least one station");
  check_limit(scenario["stations"].key_place(), entries.size(), max_stations, "stations");
  Names stations("station");
  for (const Field& entry : entries) stations.add(entry.key(), entry.key_place());

  Spec spec;
  for (const Field& entry : entries) {
    const Field owned = entry.owned_by(OwnerKind::station, spec.stations.size());
    spec.stations.push_back(read_station(owned, stations));
  }
  for (std::size_t from = 0; from < spec.stations.size(); ++from) {
    for (const Route& route : spec.stations[from].next) {
      spec.stations[route.to].feeders.push_back(from);
    }
  }
  read_sources(scenario["sources"], stations, spec);
  check_that_items_can_leave(spec);
  spec.deterministic = is_deterministic(spec);
  solve_traffic_equations(spec);
  return spec;
}

}  // namespace relsim::queue
