#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "models/queue/parameter_roles.hpp"
#include "models/queue/read/keys.hpp"
#include "models/queue/read/trace_file.hpp"
#include "sim/input/law_scale.hpp"
#include "sim/input/read_law.hpp"

namespace relsim::queue {
namespace {

constexpr std::int64_t max_batch = 1'000'000;
constexpr std::int64_t max_like_sources = 1'000'000;
constexpr std::int64_t max_priority = 1'000'000'000;

/// A source that never sends.
ArrivalProcess no_arrivals() { return {.gap = Law::constant(1), .count = 0}; }

ArrivalProcess read_source_phases(const Field& section) {
  ArrivalProcess arrivals{Law::constant(1)};
  double batches = 0;
  for (const Field& entry : phase_entries(section)) {
    const Fields fields = entry.keys({"lasts", "every"});
    const auto every = fields.find("every");
    arrivals.phases.push_back({entry.key(), read_time_or_law(fields["lasts"]),
                               every ? read_recurring_law_or_never(*every) : std::nullopt});
    batches += arrivals.phases.back().mean_arrivals();
  }
  std::vector<const Law*> lengths;
  for (const SourcePhase& phase : arrivals.phases) lengths.push_back(&phase.lasts);
  check_that_phases_last(section, lengths);
  if (batches == 0) return no_arrivals();
  arrivals.gap = Law::exponential(batches / arrivals.mean_cycle());
  return arrivals;
}

ArrivalProcess read_replay(const Fields& fields) {
  const std::shared_ptr<const Trace> trace = read_named_trace(fields["trace"]);
  const auto rows = static_cast<double>(trace->rows());
  const auto given = fields.find("repeat_every");
  if (!given && trace->span() == 0) {
    fields["trace"].fail("all arrivals of the trace come at one instant; add `repeat_every`");
  }
  const double period =
      given ? given->time(Sign::positive) : trace->span() + trace->span() / (rows - 1);
  if (period < trace->span() * (1 - 1e-12)) {
    given->fail(fmt::format("`repeat_every` must be at least the span of the trace, which is {} {}",
                            trace->span(), given->scope().time_unit.name));
  }
  return {.gap = Law::exponential(rows / period),
          .trace = trace,
          .repeat_every = std::max(period, trace->span())};
}

ArrivalProcess read_timing(const Fields& fields) {
  const Field timing = fields.has("phases") || fields.has("trace")
                           ? fields.one_of({"every", "phases", "trace"})
                           : fields["every"];
  if (timing.key() == "trace") return read_replay(fields);
  fields.forbid("repeat_every", "without a `trace`");
  if (timing.key() == "phases") return read_source_phases(timing);
  const std::optional<Law> gap =
      read_recurring_law_or_never(with_scale_role(timing, ParameterKind::arrival_gap));
  return gap ? ArrivalProcess{*gap} : no_arrivals();
}

void read_batch(const Field& field, ArrivalProcess& arrivals) {
  if (field.is_scalar()) {
    arrivals.batch = field.integer(0, max_batch);
  } else if (const Law law = read_law_of(field, Dimension::bare); !law.has_whole_values()) {
    field.fail(
        "`batch` needs a law with whole values, such as `geometric`, `poisson` or "
        "`empirical`");
  } else if (law.time_survived_with(1e-9) > max_batch) {
    field.fail(fmt::format("`batch` may bring at most {} items; make it smaller", max_batch));
  } else if (const auto value = law.constant_value()) {
    arrivals.batch = static_cast<std::int64_t>(*value);
  } else {
    arrivals.random_batch = law;
  }
  if (arrivals.batch == 0) arrivals = no_arrivals();
}

void read_population(const Fields& fields, ArrivalProcess& arrivals) {
  const Field population = fields["population"];
  for (const char* key : {"trace", "batch"}) {
    if (!fields.has(key)) continue;
    fields[key].fail_at_key(fmt::format(
        "the items of a `population` come one by one, each after its own gap; remove `{}`", key));
  }
  const auto varies = [](const SourcePhase& phase) { return !phase.lasts.constant_value(); };
  if (std::ranges::any_of(arrivals.phases, varies)) {
    fields["phases"].fail_at_key(
        "the phases of a `population` must have fixed lengths; write a plain time under `lasts`");
  }
  arrivals.is_closed = true;
  arrivals.count *= population.integer(0, max_like_sources);
  if (arrivals.count > max_like_sources) {
    population.fail(
        fmt::format("`population` times `count` may be at most {}; lower one", max_like_sources));
  }
}

ArrivalProcess read_arrivals(const Fields& fields) {
  ArrivalProcess arrivals = read_timing(fields);
  if (const auto count = fields.find("count"))
    arrivals.count *= count->integer(0, max_like_sources);
  if (const auto batch = fields.find("batch")) read_batch(*batch, arrivals);
  if (fields.has("population")) read_population(fields, arrivals);
  if (const auto first = fields.find("first")) arrivals.first = read_time_or_law(*first);
  if (arrivals.is_silent()) return no_arrivals();
  // Poisson sources side by side are one Poisson source.
  const std::int64_t count = std::exchange(arrivals.count, 1);
  if (arrivals.is_memoryless() && count > 1) {
    arrivals.gap = Law::exponential(static_cast<double>(count) * *arrivals.gap.exponential_rate());
  } else {
    arrivals.count = count;
  }
  return arrivals;
}

std::optional<Law> read_size(const Fields& fields) {
  if (const auto file = fields.find("trace")) {
    if (std::optional<Law> law = read_named_trace(*file)->size_law()) {
      fields.forbid("size", "with a trace that has a column `size`");
      return law;
    }
  }
  const auto size = fields.find("size");
  if (!size) return std::nullopt;
  if (size->is_scalar()) return Law::constant(size->bytes());
  Law law = read_law_of(*size, Dimension::bytes);
  if (law.max() == 0) size->fail("`size` is always 0; make it larger");
  return law;
}

std::vector<std::size_t> read_station_list(const Field& list, const Names& stations) {
  std::vector<std::size_t> indices;
  for (const Field& name : list.items()) indices.push_back(stations.index_of(name));
  if (indices.empty()) list.fail(fmt::format("`{}` is empty; name a station", list.key()));
  return indices;
}

void read_destination(const Fields& fields, const Names& stations, Source& source) {
  const Field way = fields.has("route") ? fields.one_of({"to", "route"}) : fields["to"];
  std::vector<std::size_t> listed = read_station_list(way, stations);
  source.to = listed.front();
  if (way.key() == "route" || !way.is_list()) fields.forbid("pick", "without a list under `to`");
  if (way.key() == "route") {
    source.route = std::move(listed);
    return;
  }
  if (const auto pick = fields.find("pick"))
    source.pick = pick->choice<Pick>({{"first", Pick::first}, {"shortest", Pick::shortest}});
  if (listed.size() > 1) source.choices = listed;
  std::ranges::sort(listed);
  if (const auto twice = std::ranges::adjacent_find(listed); twice != listed.end()) {
    way.fail(fmt::format("`to` names `{}` twice; remove one, or write `route` for visits in turn",
                         stations.all()[*twice]));
  }
}

}  // namespace

Source read_source(const Field& entry, const Names& stations) {
  const Fields fields =
      entry.keys({"every", "to", "priority", "batch", "count", "first", "size", "phases", "trace",
                  "repeat_every", "population", "pick", "route"});
  Source source{.name = entry.key(), .arrivals = read_arrivals(fields), .size = read_size(fields)};
  read_destination(fields, stations, source);
  return source;
}

std::int64_t read_priority(const Field& source) {
  const auto priority = source.peek("priority");
  return priority ? priority->integer(-max_priority, max_priority) : 0;
}

}  // namespace relsim::queue
