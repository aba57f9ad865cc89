#include "models/system/read/measures.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "sim/study/up_down_measure.hpp"

namespace relsim::system {
namespace {

using Kind = Measure::Kind;

static_assert(static_cast<int>(Kind::failures) == static_cast<int>(UpDownMeasure::Kind::failures),
              "a node's measures are numbered like those of anything that is up or down");

struct StockWord {
  std::string_view text;
  Kind kind;
  MeasureKind value_kind;
};

constexpr std::array<StockWord, 5> stock_words{
    {{"sufficiency", Kind::sufficiency, MeasureKind::probability},
     {"fill_rate", Kind::fill_rate, MeasureKind::probability},
     {"backorders", Kind::backorders, MeasureKind::number},
     {"on_hand", Kind::on_hand, MeasureKind::number},
     {"wait", Kind::stock_wait, MeasureKind::time}}};

/// Why a node has no such measure; empty if it has.
std::string node_objection(Kind kind, double argument, const NodeProperties& properties) {
  const bool never_fails = std::isinf(properties.up_before);
  switch (kind) {
    case Kind::mttf:
    case Kind::life_sd:
      if (!properties.may_never_fail) return "";
      return fmt::format("it {} never fail, so its mean life is infinite; ask for `reliability(t)`",
                         never_fails ? "can" : "may");
    case Kind::life_quantile:
      return never_fails ? "it can never fail; ask for `reliability(t)`" : "";
    case Kind::hazard:
      return argument >= properties.down_from ? "by then it has surely failed; ask earlier" : "";
    case Kind::mean_up_time:
    case Kind::mean_down_time:
      if (properties.may_alternate) return "";
      return properties.ends_up ? "in the long run it never fails; ask for `availability`"
                                : "with no repair, or no spares left, it does not keep failing and "
                                  "coming back; add `repair` or `resupply`, or ask for `mttf` or "
                                  "`reliability(t)`";
    default:
      return "";
  }
}

std::string stock_objection(Kind kind, const StockProperties& properties) {
  if (kind == Kind::sufficiency) return "";
  if (properties.runs_dry) {
    return "the stock is never refilled, so it has no long run; add `resupply` or `refill_every`, "
           "or ask for `sufficiency(t)`";
  }
  if (!properties.has_lasting_demand) return "nothing keeps drawing on the stock; add a `demand`";
  if (properties.load >= 1) {
    return fmt::format(
        "the load on the `channels` is {:.4g}, so the backlog grows without end; "
        "add channels until it is below 1",
        properties.load);
  }
  return "";
}

NodeId node_of(const MeasureName& name, const PartialSpec& partial) {
  if (!name.owner.empty() && name.owner != "system") {
    return partial.directory
        .node_ids[partial.directory.nodes.index_of(name.owner, name.field.place())];
  }
  if (!partial.spec.system) name.fail_nonexistent("there are no `parts`; measure a stock");
  return *partial.spec.system;
}

std::size_t owner_of(const MeasureName& name, const Names& names, std::string_view kind) {
  if (name.owner.empty()) {
    name.field.fail(fmt::format("`{}` needs the name of a {} before it, as in `{}.{}`", name.word,
                                kind, names.all().empty() ? "NAME" : names.all()[0],
                                name.field.text()));
  }
  return names.index_of(name.owner, name.field.place());
}

ReadMeasure read_stock_measure(const MeasureName& name, const StockWord& word,
                               const PartialSpec& partial, const QualitativeAnalysis& analysis) {
  Measure measure{word.kind, owner_of(name, partial.directory.stocks, "stock")};
  if (word.kind == Kind::sufficiency) {
    measure.argument = name.required_argument("1000 h").time();
  } else {
    name.forbid_argument();
  }
  const std::string objection = stock_objection(word.kind, analysis.stocks[measure.subject]);
  if (!objection.empty()) name.fail_nonexistent(objection);
  return {measure, word.value_kind};
}

[[noreturn]] void fail_unknown(const MeasureName& name, const Directory& directory) {
  std::vector<std::string> known;
  if (directory.stocks.find(name.owner)) {
    for (const StockWord& word : stock_words) known.emplace_back(word.text);
  } else if (directory.crews.find(name.owner)) {
    known = {"utilization"};
  } else {
    known = UpDownMeasure::words();
    const std::vector<std::string> more =
        name.owner.empty() ? directory.rewards.all() : std::vector<std::string>{"unit_failures"};
    known.insert(known.end(), more.begin(), more.end());
  }
  name.fail_unknown_word(known);
}

ReadMeasure read_unplaced(const MeasureName& name, const PartialSpec& partial,
                          const QualitativeAnalysis& analysis) {
  const Directory& directory = partial.directory;
  if (const auto read = UpDownMeasure::read(name)) {
    const Measure measure{static_cast<Kind>(read->kind), node_of(name, partial), read->argument,
                          read->complement};
    const std::string objection =
        node_objection(measure.kind, measure.argument, analysis.nodes[measure.subject]);
    if (!objection.empty()) name.fail_nonexistent(objection);
    return {measure, read->value_kind};
  }
  if (const auto reward = directory.rewards.find(name.word); reward && name.owner.empty()) {
    return {{name.argument ? Kind::reward_at : Kind::reward, *reward,
             name.argument ? name.argument->time() : 0},
            MeasureKind::number};
  }
  if (name.word == "unit_failures") {
    const std::size_t part = owner_of(name, directory.nodes, "part");
    if (!partial.spec.is_part(part)) name.fail_nonexistent("a block has no units; name a part");
    return {{Kind::unit_failures, part, name.required_argument("1000 h").time()},
            MeasureKind::number};
  }
  if (name.word == "utilization") {
    name.forbid_argument();
    return {{Kind::utilization, owner_of(name, directory.crews, "crew")}, MeasureKind::number};
  }
  for (const StockWord& word : stock_words) {
    if (word.text == name.word) return read_stock_measure(name, word, partial, analysis);
  }
  fail_unknown(name, directory);
}

}  // namespace

ReadMeasure read_measure(const MeasureName& name, const PartialSpec& partial,
                         const QualitativeAnalysis& analysis) {
  ReadMeasure read = read_unplaced(name, partial, analysis);
  read.measure.place = name.field.place();
  return read;
}

std::vector<std::string> usual_measures(const Spec& spec, const QualitativeAnalysis& analysis) {
  std::vector<std::string> names;
  if (spec.system) {
    const NodeProperties& properties = analysis.nodes[*spec.system];
    if (properties.may_alternate) {
      names = {"availability", "mean_up_time", "mean_down_time", "failure_frequency"};
    }
    if (!properties.may_never_fail) names.emplace_back("mttf");
    if (names.empty()) names.emplace_back("availability");
    for (const Reward& reward : spec.rewards) {
      if (!properties.ends_down) names.push_back(reward.name);
    }
  }
  for (std::size_t id = 0; id < spec.stocks.size(); ++id) {
    if (!stock_objection(Kind::fill_rate, analysis.stocks[id]).empty()) continue;
    for (const char* word : {".fill_rate", ".backorders"})
      names.push_back(spec.stocks[id].name + word);
  }
  return names;
}

}  // namespace relsim::system
