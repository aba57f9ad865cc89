#include <algorithm>
#include <array>
#include <string_view>

#include <fmt/core.h>

#include "models/queue/read/admission.hpp"
#include "models/queue/read/read.hpp"
#include "models/queue/read/traffic.hpp"

namespace relsim::queue {
namespace {

struct Word {
  std::string_view text;
  Metric metric;
};

constexpr std::array<Word, 14> words{{
    {"loss", Metric::loss},
    {"throughput", Metric::throughput},
    {"idle", Metric::state},
    {"state", Metric::state},
    {"busy_servers", Metric::busy_servers},
    {"utilization", Metric::utilization},
    {"queue_length", Metric::queue_length},
    {"in_system", Metric::in_system},
    {"wait", Metric::wait},
    {"sojourn", Metric::sojourn},
    {"wait_offered", Metric::wait_offered},
    {"wait_exceeds", Metric::wait_exceeds},
    {"wait_quantile", Metric::wait_quantile},
    {"memory", Metric::memory},
}};

Metric read_metric(const MeasureName& name) {
  std::vector<std::string> known;
  for (const Word& word : words) {
    if (word.text == name.word) return word.metric;
    known.emplace_back(word.text);
  }
  name.fail_unknown_word(known);
}

template <class Thing>
std::optional<std::size_t> find_named(const std::vector<Thing>& things, std::string_view name) {
  const auto found = std::ranges::find(things, name, &Thing::name);
  if (found == things.end()) return std::nullopt;
  return static_cast<std::size_t>(found - things.begin());
}

template <class Thing>
std::size_t index_of(const std::vector<Thing>& things, const std::string& name,
                     std::string_view kind, const Field& blamed) {
  if (const auto index = find_named(things, name)) return *index;
  std::vector<std::string> known;
  known.reserve(things.size());
  for (const Thing& thing : things) known.push_back(thing.name);
  blamed.fail(fmt::format("there is no {} `{}`; {}", kind, name, suggest(name, known)));
}

void read_owner(const Spec& spec, const MeasureName& name, Measure& measure) {
  if (name.owner.empty()) {
    name.field.fail(fmt::format("say which station is meant, as in `{}.{}`",
                                spec.stations.front().name, name.field.text()));
  }
  const std::size_t dot =
      find_named(spec.stations, name.owner) ? std::string::npos : name.owner.rfind('.');
  measure.station = index_of(spec.stations, name.owner.substr(0, dot), "station", name.field);
  if (dot == std::string::npos) return;
  measure.source = index_of(spec.sources, name.owner.substr(dot + 1), "source", name.field);
  if (name.word != "wait" && name.word != "sojourn" && name.word != "loss") {
    name.field.fail(fmt::format(
        "one source's items have `wait`, `sojourn` and `loss`; for all items write `{}.{}`",
        spec.stations[measure.station].name, name.word));
  }
}

void read_argument(const MeasureName& name, Measure& measure) {
  if (name.word == "state") {
    measure.argument = static_cast<double>(name.required_argument("3").integer(0, 1LL << 52));
  } else if (measure.metric == Metric::wait_exceeds) {
    measure.argument = name.required_argument("2 s").time();
  } else if (measure.metric == Metric::wait_quantile) {
    measure.argument = name.quantile_level();
  } else if (name.argument && (name.word == "idle" || name.word == "in_system")) {
    measure.metric = name.word == "idle" ? Metric::idle_at : Metric::in_system_at;
    measure.argument = name.argument->time();
  } else {
    name.forbid_argument();
  }
}

std::string why_no_arrivals(const Spec& spec, const Measure& measure) {
  const Station& station = spec.stations[measure.station];
  if (!measure.source) {
    return station.traffic.total() > 0 ? "" : fmt::format("no item reaches `{}`", station.name);
  }
  if (!never_arrives(spec, *measure.source, measure.station)) return "";
  return fmt::format("no item of `{}` reaches `{}`", spec.sources[*measure.source].name,
                     station.name);
}

std::string why_no_long_run(const Spec& spec, const Measure& measure) {
  const Station& station = spec.stations[measure.station];
  const std::size_t rank = measure.source ? spec.sources[*measure.source].rank : max_ranks;
  if (!station.traffic.is_known() || !spec.overloaded(station, rank)) return "";
  const double load = nominal_load(spec, measure.station, rank);
  return fmt::format(
      "the load on `{}` is {}, so its queue grows without end; limit its `places`, or bring the "
      "load below 1",
      station.name,
      station.traffic.exact ? fmt::format("{:.6g}", load) : fmt::format("about {:.3g}", load));
}

std::string why_no_waits(const Spec& spec, const Measure& measure) {
  const Station& station = spec.stations[measure.station];
  if (station.capacity() == 0) return fmt::format("`{}` has no place for an item", station.name);
  if (measure.source && spec.sources[*measure.source].to == measure.station &&
      is_crowded_out(spec, *measure.source)) {
    return fmt::format(
        "no item of `{}` is admitted, since the sources written before it fill `{}` at the same "
        "instants; ask for its `loss`, or add `places`",
        spec.sources[*measure.source].name, station.name);
  }
  const std::string reason = why_no_arrivals(spec, measure);
  return reason.empty() ? why_no_long_run(spec, measure) : reason;
}

/// Empty if the measure exists.
std::string why_nonexistent(const Spec& spec, const Measure& measure) {
  const Station& station = spec.stations[measure.station];
  switch (measure.metric) {
    case Metric::loss:
      return why_no_arrivals(spec, measure);
    case Metric::busy_servers:
      return station.clocked() ? "a station with a `clock` has no servers; ask for `utilization`"
                               : "";
    case Metric::utilization:
      return station.servers == unlimited ? "the servers are unlimited; ask for `busy_servers`"
                                          : "";
    case Metric::memory:
      if (!station.cell) return "the size of an item is not given; add one, such as `cell: 64 B`";
      return station.finite() ? "" : "it needs limited `places` and `servers`";
    case Metric::queue_length:
    case Metric::in_system:
      return why_no_long_run(spec, measure);
    default:
      return measure.traits().subject == MeasureTraits::Subject::waits ? why_no_waits(spec, measure)
                                                                       : "";
  }
}

}  // namespace

Measure read_measure(const Spec& spec, const MeasureName& name) {
  Measure measure{read_metric(name)};
  read_owner(spec, name, measure);
  read_argument(name, measure);
  const std::string reason = why_nonexistent(spec, measure);
  if (!reason.empty()) name.fail_nonexistent(reason);
  return measure;
}

MeasureKind kind_of(Metric metric) {
  using enum MeasureTraits::Value;
  switch (measure_traits(metric).value) {
    case probability:
      return MeasureKind::probability;
    case mean_time:
    case time_quantile:
      return MeasureKind::time;
    case rate:
      return MeasureKind::rate;
    case bytes:
      return MeasureKind::bytes;
    case share:
    case mean_count:
      break;
  }
  return MeasureKind::number;
}

std::vector<std::string> usual_measures_of(const Spec& spec) {
  std::vector<std::string> names;
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    const Station& station = spec.stations[index];
    const auto offer = [&](std::string_view text) {
      const Metric metric = std::ranges::find(words, text, &Word::text)->metric;
      if (!why_nonexistent(spec, {metric, index}).empty()) return;
      names.push_back(fmt::format("{}.{}", station.name, text));
    };
    if (station.finite()) offer("loss");
    offer("throughput");
    offer("utilization");
    if (station.traffic.is_known() && spec.overloaded(station)) continue;
    for (const char* word : {"in_system", "wait", "sojourn", "memory"}) offer(word);
  }
  return names;
}

}  // namespace relsim::queue
