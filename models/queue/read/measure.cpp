#include <algorithm>
#include <array>
#include <span>
#include <string_view>

#include <fmt/core.h>

#include "models/queue/read/existence.hpp"
#include "models/queue/read/read.hpp"

namespace relsim::queue {
namespace {

struct Word {
  std::string_view text;
  Metric metric;
};

constexpr std::array<Word, 21> words{{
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
    {"abandoned", Metric::abandoned},
    {"service_level", Metric::service_level},
    {"blocked", Metric::blocked},
    {"byte_loss", Metric::byte_loss},
    {"in_system_quantile", Metric::in_system_quantile},
    {"overflow", Metric::overflow},
    {"time_to_overflow", Metric::time_to_overflow},
}};

constexpr std::array<Word, 5> source_words{{
    {"throughput", Metric::source_throughput},
    {"loss", Metric::source_loss},
    {"sojourn", Metric::source_sojourn},
    {"sojourn_exceeds", Metric::source_sojourn_exceeds},
    {"sojourn_quantile", Metric::source_sojourn_quantile},
}};

std::optional<Metric> find_word(std::span<const Word> list, std::string_view text) {
  const auto word = std::ranges::find(list, text, &Word::text);
  return word == list.end() ? std::nullopt : std::optional(word->metric);
}

std::vector<std::string> texts_of(std::span<const Word> list) {
  std::vector<std::string> texts;
  for (const Word& word : list) texts.emplace_back(word.text);
  return texts;
}

template <class Thing>
std::optional<std::size_t> find_named(const std::vector<Thing>& things, std::string_view name) {
  const auto found = std::ranges::find(things, name, &Thing::name);
  if (found == things.end()) return std::nullopt;
  return static_cast<std::size_t>(found - things.begin());
}

template <class Thing>
std::vector<std::string> names_of(const std::vector<Thing>& things) {
  std::vector<std::string> names;
  names.reserve(things.size());
  for (const Thing& thing : things) names.push_back(thing.name);
  return names;
}

void read_source_measure(const Spec& spec, const MeasureName& name, std::size_t source,
                         Measure& measure) {
  const std::optional<Metric> metric = find_word(source_words, name.word);
  if (!metric) {
    name.field.fail(fmt::format("a source has {}; for its first station write `{}.{}`",
                                quoted_list(texts_of(source_words)),
                                spec.stations[spec.sources[source].to].name, name.word));
  }
  measure = {*metric, spec.sources[source].to, source};
}

/// Narrows a station's measure to the items of one source, or to those that arrive in one phase.
void read_group(const Spec& spec, const MeasureName& name, const std::string& group,
                Measure& measure) {
  const Station& station = spec.stations[measure.station];
  measure.source = find_named(spec.sources, group);
  if (!measure.source) measure.phase = find_named(station.phases, group);
  if (!measure.source && !measure.phase) {
    std::vector<std::string> known = names_of(spec.sources);
    for (const StationPhase& phase : station.phases) known.push_back(phase.name);
    name.field.fail(fmt::format("there is no source {}`{}`; {}",
                                station.phases.empty() ? "" : "or phase ", group,
                                suggest(group, known)));
  }
  const std::vector<std::string> allowed{"wait",      "sojourn",      "loss",
                                         "byte_loss", "wait_exceeds", "wait_quantile",
                                         "abandoned", "service_level"};
  if (std::ranges::count(allowed, name.word) == 0) {
    name.field.fail(fmt::format("one {}'s items have {}; for all items write `{}.{}`",
                                measure.source ? "source" : "phase", quoted_list(allowed),
                                station.name, name.word));
  }
}

/// Where names collide, a station wins over a source, and a source over a phase.
Measure read_word_and_owner(const Spec& spec, const MeasureName& name) {
  const std::optional<Metric> of_station = find_word(words, name.word);
  if (!of_station && !find_word(source_words, name.word)) {
    std::vector<std::string> known = texts_of(words);
    known.insert(known.end(), {"sojourn_exceeds", "sojourn_quantile"});
    name.fail_unknown_word(known);
  }
  if (name.owner.empty()) {
    name.field.fail(fmt::format(
        "say which {} is meant, as in `{}.{}`", of_station ? "station" : "source",
        of_station ? spec.stations.front().name : spec.sources.front().name, name.field.text()));
  }
  Measure measure{of_station.value_or(Metric::loss)};
  const std::optional<std::size_t> station = find_named(spec.stations, name.owner);
  if (station && of_station) {
    measure.station = *station;
    return measure;
  }
  // The names of stations and sources may hold dots themselves.
  for (std::size_t dot = name.owner.rfind('.'); of_station && dot != std::string::npos && dot > 0;
       dot = name.owner.rfind('.', dot - 1)) {
    if (const auto whole = find_named(spec.stations, name.owner.substr(0, dot))) {
      measure.station = *whole;
      read_group(spec, name, name.owner.substr(dot + 1), measure);
      return measure;
    }
  }
  if (const auto source = find_named(spec.sources, name.owner)) {
    read_source_measure(spec, name, *source, measure);
    return measure;
  }
  if (!of_station) {
    name.field.fail(
        fmt::format("`{0}` is a source's measure, from end to end, as in `{1}.{0}`; a "
                    "station has `wait_exceeds` and `wait_quantile`",
                    name.word, spec.sources.front().name));
  }
  const std::string unknown = name.owner.substr(0, name.owner.rfind('.'));
  const bool may_be_source = unknown == name.owner && find_word(source_words, name.word);
  std::vector<std::string> known = names_of(spec.stations);
  for (std::size_t index = 0; may_be_source && index < spec.sources.size(); ++index)
    known.push_back(spec.sources[index].name);
  name.field.fail(fmt::format("there is no station `{}`{}; {}", unknown,
                              may_be_source ? ", and no such source" : "",
                              suggest(unknown, known)));
}

void read_argument(const MeasureName& name, Measure& measure) {
  if (name.word == "state") {
    measure.argument = static_cast<double>(name.required_argument("3").integer(0, 1LL << 52));
  } else if (name.word.ends_with("_exceeds") || measure.metric == Metric::service_level ||
             measure.metric == Metric::overflow) {
    measure.argument = name.required_argument("2 s").time();
  } else if (measure.traits().is_quantile()) {
    measure.argument = name.quantile_level();
  } else if (name.argument && (name.word == "idle" || name.word == "in_system")) {
    measure.metric = name.word == "idle" ? Metric::idle_at : Metric::in_system_at;
    measure.argument = name.argument->time();
  } else {
    name.forbid_argument();
  }
}

}  // namespace

Measure read_measure(const Spec& spec, const MeasureName& name) {
  Measure measure = read_word_and_owner(spec, name);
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
    case count_quantile:
      break;
  }
  return MeasureKind::number;
}

std::vector<std::string> usual_measures_of(const Spec& spec) {
  std::vector<std::string> names;
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    const Station& station = spec.stations[index];
    const auto offer = [&](std::string_view text) {
      const Metric metric = *find_word(words, text);
      if (!why_nonexistent(spec, {metric, index}).empty()) return;
      names.push_back(fmt::format("{}.{}", station.name, text));
    };
    if (station.can_fill()) offer("loss");
    if (station.byte_capacity) offer("byte_loss");
    if (station.patience) offer("abandoned");
    offer("throughput");
    offer("utilization");
    if (spec.can_be_blocked(station)) offer("blocked");
    if (station.traffic.is_known() && spec.overloaded(station)) continue;
    for (const char* word : {"in_system", "wait", "sojourn", "memory"}) offer(word);
  }
  return names;
}

}  // namespace relsim::queue
