#include "models/system/read/measures.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "models/system/costs.hpp"
#include "models/system/measure_traits.hpp"
#include "models/system/read/objections.hpp"
#include "models/system/read/subjects.hpp"
#include "sim/study/up_down_measure.hpp"

namespace relsim::system {
namespace {

using Kind = Measure::Kind;

static_assert(static_cast<int>(Kind::failures) == static_cast<int>(UpDownMeasure::Kind::failures),
              "a node's measures are numbered like those of anything that is up or down");

enum class Arguments { none, time, level, time_and_level, time_and_time, time_and_number };

/// A word that may stand with or without a time has a row for each.
struct MeasureWord {
  std::string_view text;
  Kind kind;
  MeasureKind value_kind;
  Arguments arguments;
  SubjectReader read_subject;
};

/// These are the words beyond those of anything that is up or down.
constexpr auto measure_words = [] {
  using enum Arguments;
  using Value = MeasureKind;
  // clang-format off
  return std::to_array<MeasureWord>({
    {"mttr",                Kind::mean_down_time,       Value::time,        none,            read_node},
    {"mean_unavailability", Kind::mean_availability,    Value::probability, time,            read_node},
    {"failure_frequency",   Kind::failure_frequency_at, Value::rate,        time,            read_node},
    {"downtime",            Kind::downtime,             Value::time,        time,            read_node},
    {"downtime_quantile",   Kind::downtime_quantile,    Value::time,        time_and_level,  read_node},
    {"downtime_exceeds",    Kind::downtime_exceeds,     Value::probability, time_and_time,   read_node},
    {"outage_exceeds",      Kind::outage_exceeds,       Value::probability, time,            read_node},
    {"outage_quantile",     Kind::outage_quantile,      Value::time,        level,           read_node},
    {"unit_failures",       Kind::unit_failures,        Value::number,      time,            read_part_or_mode},
    {"unit_failure_rate",   Kind::unit_failure_rate,    Value::rate,        none,            read_part_or_mode},
    {"unit_failure_rate",   Kind::unit_failure_rate_at, Value::rate,        time,            read_part_or_mode},
    {"planned",             Kind::planned,              Value::number,      time,            read_part_name},
    {"planned_rate",        Kind::planned_rate,         Value::rate,        none,            read_part_name},
    {"total",               Kind::total,                Value::number,      time,            read_reward_name},
    {"total_quantile",      Kind::total_quantile,       Value::number,      time_and_level,  read_reward_name},
    {"total_exceeds",       Kind::total_exceeds,        Value::probability, time_and_number, read_reward_name},
    {"utilization",         Kind::utilization,          Value::number,      none,            read_crew_name},
    {"wait",                Kind::crew_wait,            Value::time,        none,            read_crew_name},
    {"sufficiency",         Kind::sufficiency,          Value::probability, time,            read_stock_name},
    {"fill_rate",           Kind::fill_rate,            Value::probability, none,            read_stock_name},
    {"backorders",          Kind::backorders,           Value::number,      none,            read_stock_name},
    {"on_hand",             Kind::on_hand,              Value::number,      none,            read_stock_name},
    {"wait",                Kind::stock_wait,           Value::time,        none,            read_stock_name},
    {"cost",                Kind::cost,                 Value::number,      time,            read_payer},
    {"cost_quantile",       Kind::cost_quantile,        Value::number,      time_and_level,  read_payer},
    {"cost_exceeds",        Kind::cost_exceeds,         Value::probability, time_and_number, read_payer},
    {"cost_rate",           Kind::cost_rate,            Value::rate,        none,            read_payer},
    {"downtime_share",      Kind::downtime_share,       Value::probability, none,            read_outage_cause},
    {"downtime_share",      Kind::downtime_share_by,    Value::probability, time,            read_outage_cause},
  });
  // clang-format on
}();

/// Whether a word could be meant for the owner that stands before it.
bool suits(const MeasureWord& word, const std::string& owner, const Directory& directory) {
  const SubjectReader reader = word.read_subject;
  if (owner.empty()) return reader == read_node || reader == read_payer;
  if (directory.stocks.find(owner)) return reader == read_stock_name || reader == read_payer;
  if (directory.crews.find(owner)) return reader == read_crew_name || reader == read_payer;
  if (directory.rewards.find(owner)) return reader == read_reward_name;
  return reader != read_stock_name && reader != read_crew_name && reader != read_reward_name;
}

const MeasureWord* word_for(const MeasureName& name, const Directory& directory) {
  const auto fit = [&](const MeasureWord& word) {
    if (word.text != name.word) return 0;
    return 1 + static_cast<int>((word.arguments != Arguments::none) == name.argument.has_value()) +
           2 * static_cast<int>(suits(word, name.owner, directory));
  };
  const MeasureWord* const best = std::ranges::max_element(measure_words, {}, fit);
  return fit(*best) > 0 ? best : nullptr;
}

/// Parts the two arguments at the comma that lies in no brackets.
std::pair<Field, MeasureName> two_arguments(const MeasureName& name, std::string_view example) {
  const Field& both = name.required_argument(example);
  const std::string& text = both.text();
  int open = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    open += static_cast<int>(text[i] == '(') - static_cast<int>(text[i] == ')');
    if (open != 0 || text[i] != ',') continue;
    MeasureName second = name;
    second.argument = both.with_text(both.key(), text.substr(i + 1));
    return {both.with_text(both.key(), text.substr(0, i)), second};
  }
  name.field.fail(fmt::format("`{0}` needs two arguments, as in `{0}({1})`", name.word, example));
}

void read_arguments(const MeasureName& name, Arguments arguments, Measure& measure) {
  using enum Arguments;
  if (arguments == none) {
    name.forbid_argument();
  } else if (arguments == time) {
    measure.argument = name.required_argument("1000 h").time();
  } else if (arguments == level) {
    measure.argument = name.quantile_level();
  } else {
    const auto [first, second] = two_arguments(name, arguments == time_and_level  ? "1 y, 90%"
                                                     : arguments == time_and_time ? "1 y, 8 h"
                                                                                  : "1 y, 50000");
    measure.argument = first.time();
    const Field& given = second.required_argument("");
    measure.level = arguments == time_and_level  ? second.quantile_level()
                    : arguments == time_and_time ? given.time()
                                                 : given.number();
  }
}

[[noreturn]] void fail_unknown(const MeasureName& name, const Directory& directory) {
  const bool is_node = suits(measure_words.front(), name.owner, directory);
  std::vector<std::string> known = is_node ? UpDownMeasure::words() : std::vector<std::string>();
  for (const MeasureWord& word : measure_words) {
    if (suits(word, name.owner, directory) && std::ranges::count(known, word.text) == 0)
      known.emplace_back(word.text);
  }
  if (name.owner.empty())
    known.insert(known.end(), directory.rewards.all().begin(), directory.rewards.all().end());
  name.fail_unknown_word(known);
}

ReadMeasure read_unplaced(const MeasureName& name, const PartialSpec& partial) {
  const Directory& directory = partial.directory;
  // The name of a reward wins over a word that came later than rewards did.
  if (const auto reward = directory.rewards.find(name.word); reward && name.owner.empty()) {
    return {{name.argument ? Kind::reward_at : Kind::reward, *reward,
             name.argument ? name.argument->time() : 0},
            MeasureKind::number};
  }
  const MeasureWord* const word = word_for(name, directory);
  if (word == nullptr || (word->kind == Kind::failure_frequency_at && !name.argument)) {
    const auto read = UpDownMeasure::read(name);
    if (!read) fail_unknown(name, directory);
    Measure measure{static_cast<Kind>(read->kind), 0, read->argument, read->complement};
    read_node(name, partial, measure);
    return {measure, read->value_kind};
  }
  Measure measure{.kind = word->kind, .complement = word->kind == Kind::mean_availability};
  word->read_subject(name, partial, measure);
  read_arguments(name, word->arguments, measure);
  // The mean over an interval of no length is the value at its one instant.
  if (measure.complement && measure.argument == 0) measure.kind = Kind::availability_at;
  return {measure, word->value_kind};
}

}  // namespace

ReadMeasure read_measure(const MeasureName& name, const PartialSpec& partial,
                         const QualitativeAnalysis& analysis) {
  ReadMeasure read = read_unplaced(name, partial);
  const std::string objection = objection_to(read.measure, partial.spec, analysis);
  if (!objection.empty()) name.fail_nonexistent(objection);
  read.measure.place = name.field.place();
  return read;
}

std::vector<std::string> usual_measures(const Spec& spec, const QualitativeAnalysis& analysis) {
  std::vector<std::string> names;
  const auto exists = [&](Kind kind, std::size_t subject) {
    return objection_to({kind, subject}, spec, analysis).empty();
  };
  if (spec.system) {
    const NodeProperties& properties = analysis.nodes[*spec.system];
    if (exists(Kind::mean_up_time, *spec.system)) {
      names = {"availability", "mean_up_time", "mean_down_time", "failure_frequency"};
    }
    if (!properties.may_never_fail) names.emplace_back("mttf");
    if (names.empty())
      names.emplace_back(analysis.ages_without_end ? "mean_availability(1 y)" : "availability");
    for (const Reward& reward : spec.rewards) {
      if (!properties.ends_down && exists(Kind::reward, 0)) names.push_back(reward.name);
    }
  }
  for (std::size_t id = 0; id < spec.stocks.size(); ++id) {
    if (!exists(Kind::fill_rate, id)) continue;
    for (const char* word : {".fill_rate", ".backorders"})
      names.push_back(spec.stocks[id].name + word);
  }
  const bool is_taken = std::ranges::count(spec.rewards, "cost_rate", &Reward::name) > 0;
  if (has_running_costs(spec) && exists(Kind::cost_rate, 0) && !is_taken)
    names.emplace_back("cost_rate");
  return names;
}

}  // namespace relsim::system
