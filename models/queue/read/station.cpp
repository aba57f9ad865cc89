#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "models/queue/parameter_roles.hpp"
#include "models/queue/read/keys.hpp"
#include "sim/exact/law_algebra.hpp"
#include "sim/input/law_scale.hpp"
#include "sim/input/read_law.hpp"

namespace relsim::queue {
namespace {

constexpr std::int64_t max_servers = 1'000'000'000;
constexpr std::int64_t max_places = 1'000'000'000'000'000;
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
                              {"lifo", Order::lifo},
                              {"shared", Order::shared}});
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
  for (const char* key : {"servers", "breakdown", "phases", "service_of"}) {
    fields.forbid(key, "with a `clock`");
  }
  if (station.order == Order::preemptive || station.order == Order::shared) {
    fields["order"].fail(fmt::format("with a `clock` there is no service to {}; write `priority`",
                                     station.order == Order::shared ? "share" : "interrupt"));
  }
  station.servers = 0;
}

void read_schedule(const Field& section, Station& station) {
  station.servers = 0;
  for (const Field& entry : phase_entries(section)) {
    const Fields fields = entry.keys({"lasts", "servers"});
    const Field servers = fields["servers"].with_role(ParameterKind::phase_servers, "servers");
    station.phases.push_back(
        {entry.key(), read_time_or_law(fields["lasts"]), servers.integer(0, max_servers)});
    station.servers = std::max(station.servers, station.phases.back().servers);
  }
  std::vector<const Law*> lengths;
  for (const StationPhase& phase : station.phases) lengths.push_back(&phase.lasts);
  check_that_phases_last(section, lengths);
  if (station.mean_servers() == 0) {
    section.fail("no server is ever on duty; give `servers` above 0 to a phase that lasts");
  }
}

void read_servers(const Fields& fields, Station& station) {
  if (const auto phases = fields.find("phases")) {
    fields.forbid("servers", "beside `phases`");
    read_schedule(*phases, station);
  } else if (const auto servers = fields.find("servers")) {
    station.servers =
        read_count(servers->with_role(ParameterKind::servers, "servers"), 1, max_servers);
  }
  if (const auto breakdown = fields.find("breakdown")) {
    const Fields laws = breakdown->keys({"life", "repair"});
    const std::optional<Law> life = read_recurring_law_or_never(laws["life"]);
    const Law repair = read_law(laws["repair"]);
    if (life) station.breakdown = {*life, repair};
  }
  const bool interrupts = station.order == Order::preemptive && station.servers != unlimited;
  if ((station.breakdown || interrupts) && station.servers > max_distinct_servers) {
    fields[station.phases.empty() ? "servers" : "phases"].fail(fmt::format(
        "with {}, give a number of servers up to {}",
        station.breakdown ? "`breakdown`" : "`order: preemptive`", max_distinct_servers));
  }
}

/// Without `service`, a station's law stands open until its sources are known.
Law read_pace(const Fields& fields) {
  if (!fields.entries_of("service_of").empty() && !fields.has("service") && !fields.has("clock") &&
      !fields.has("bandwidth")) {
    return Law::constant(1);
  }
  const Field pace = fields.one_of({"service", "clock", "bandwidth"});
  if (pace.key() == "bandwidth") return Law::constant(1);
  if (pace.key() == "clock") return Law::constant(pace.time(Sign::positive));
  return read_recurring_law(with_scale_role(pace, ParameterKind::service_time));
}

void read_room(const Fields& fields, Station& station) {
  if (const auto places = fields.find("places")) {
    station.places = read_count(places->with_role(ParameterKind::places, "places"), 0, max_places);
  }
  if (const auto capacity = fields.find("capacity")) {
    fields.forbid("cell", "beside `capacity`, which is the memory");
    if (!capacity->is("unlimited"))
      station.byte_capacity = capacity->with_role(ParameterKind::byte_capacity).bytes();
  }
  if (const auto cell = fields.find("cell"))
    station.cell = cell->with_role(ParameterKind::cell).bytes();
  if (const auto rule = fields.find("when_full")) {
    station.when_full = rule->choice<WhenFull>(
        {{"lose", WhenFull::lose}, {"block", WhenFull::block}, {"push_out", WhenFull::push_out}});
  }
  if (const auto patience = fields.find("patience")) {
    station.patience =
        patience->is_scalar() ? read_time_or_law(*patience) : read_law_or_never(*patience);
  }
}

void require_size(const Field& blamed, const Source& source) {
  if (source.size) return;
  blamed.fail_at_key(fmt::format(
      "`{}` needs the size of each item, and those of `{}` have none; give that source one, such "
      "as `size: 1500 B`",
      blamed.key(), source.name));
}

}  // namespace

Station read_station(const Field& entry, const Names& stations, const Names& sources) {
  const Fields fields =
      entry.keys({"servers", "places", "service", "clock", "order", "breakdown", "next", "cell",
                  "service_of", "bandwidth", "capacity", "patience", "when_full", "phases"});
  Station station{entry.key(), entry.key_place(), read_pace(fields)};
  if (const auto order = fields.find("order")) station.order = read_order(*order);
  read_room(fields, station);
  if (fields.has("clock")) {
    read_clock(fields, station);
  } else {
    read_servers(fields, station);
  }
  if (const auto bandwidth = fields.find("bandwidth")) {
    fields.forbid("service_of", "with a `bandwidth`");
    station.bandwidth = bandwidth->with_role(ParameterKind::bandwidth).bandwidth();
  }
  for (const Field& own : fields.entries_of("service_of")) {
    station.service_of.push_back(
        {sources.index_of(own.key(), own.key_place()), read_recurring_law(own)});
  }
  std::ranges::sort(station.service_of, {}, &SourceService::source);
  if (station.order == Order::shared) {
    constexpr std::string_view no_line = "with `order: shared`, where every service begins at once";
    fields.forbid("patience", no_line);
    if (station.when_full == WhenFull::push_out) fields.forbid("when_full", no_line);
  }
  read_routes(fields, stations, station);
  return station;
}

void fit_to_sources(const Field& entry, const std::vector<Source>& sources,
                    const std::vector<std::size_t>& reaching, Station& station) {
  std::vector<SourceService> laws;
  for (const std::size_t index : reaching) {
    const Source& source = sources[index];
    if (station.byte_capacity) require_size(*entry.peek("capacity"), source);
    if (station.bandwidth) {
      require_size(*entry.peek("bandwidth"), source);
      laws.push_back({index, scaled(*source.size, 1 / *station.bandwidth)});
    } else if (const auto own = entry.peek("service_of")) {
      if (!entry.peek("service") && !own->peek(source.name)) {
        own->fail_at_key(
            fmt::format("the items of `{}` reach `{}` and have no service there; add them under "
                        "`service_of`, or add `service`",
                        source.name, station.name));
      }
      laws.push_back({index, station.service_for(index)});
    }
  }
  for (const SourceService& own : station.service_of) {
    const Source& source = sources[own.source];
    if (source.arrivals.is_silent() || std::ranges::binary_search(reaching, own.source)) continue;
    entry.peek("service_of")
        ->peek(source.name)
        ->fail_at_key(fmt::format(
            "no item of `{}` reaches `{}`; send it there, or remove it from `service_of`",
            source.name, station.name));
  }
  station.service_of = std::move(laws);
}

}  // namespace relsim::queue
