#include "models/markov/measures.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "models/markov/read.hpp"
#include "sim/exact/long_run.hpp"
#include "sim/exact/solution.hpp"

namespace relsim::markov {
namespace {

using Kind = UpDownMeasure::Kind;

constexpr std::size_t max_usual_states = 20;
constexpr double max_steps = 1e15;

}  // namespace

MeasureReader::MeasureReader(Spec& spec)
    : spec_(&spec),
      reachability_(spec.chain, spec.initial),
      until_failure_(spec.chain.stopped_at(spec.down), spec.initial) {}

std::vector<std::string> MeasureReader::usual() const {
  std::vector<std::string> names;
  if (spec_->has_up_states) {
    const bool ends_down =
        common_value(indicator(spec_->down), reachability_.in_the_long_run()) == 1;
    if (!ends_down) names.emplace_back("availability");
    if (why_no_mean_life().empty()) names.emplace_back("mttf");
    if (why_no_cycles().empty()) {
      names.insert(names.end(), {"mean_up_time", "mean_down_time", "failure_frequency"});
    }
  }
  for (const Level& level : spec_->levels) {
    if (!level.is_indicator) names.push_back(level.name);
  }
  if (!spec_->has_up_states) {
    const std::size_t shown = std::min(spec_->states.size(), max_usual_states);
    for (std::size_t state = 0; state < shown; ++state) {
      names.push_back(spec_->states[state] + ".probability");
    }
  }
  return names;
}

MeasureKind MeasureReader::add(const MeasureName& name) {
  if (!name.owner.empty()) {
    add_level(name, indicator_of(name));
    return MeasureKind::probability;
  }
  if (const auto measure = UpDownMeasure::read(name)) return add_up_down(name, *measure);
  std::vector<std::string> known = UpDownMeasure::words();
  for (std::size_t level = 0; level < spec_->levels.size(); ++level) {
    if (spec_->levels[level].is_indicator) continue;
    if (spec_->levels[level].name == name.word) {
      add_level(name, level);
      return MeasureKind::number;
    }
    known.push_back(spec_->levels[level].name);
  }
  // These two come after the rewards, which may bear their names.
  if (name.word == "mttr" || name.word == "mean_unavailability") {
    if (name.word == "mttr") name.forbid_argument();
    if (name.word != "mttr") std::ignore = name.required_argument("1000 h");
    MeasureName plain = name;
    plain.word = name.word == "mttr" ? "mean_down_time" : "mean_availability";
    UpDownMeasure measure = *UpDownMeasure::read(plain);
    measure.complement = name.word != "mttr";
    return add_up_down(name, measure);
  }
  known.insert(known.end(), {"mttr", "mean_unavailability"});
  for (const std::string& state : spec_->states) {
    if (name.word == state || name.word == "probability") {
      name.field.fail(fmt::format("a state's share is asked for as in `{}.probability`", state));
    }
  }
  name.fail_unknown_word(known);
}

MeasureKind MeasureReader::add_up_down(const MeasureName& name, UpDownMeasure measure) {
  if (!spec_->has_up_states) {
    name.fail_nonexistent(fmt::format("no state is said to be up; add a line such as `up: [{}]`",
                                      spec_->states.front()));
  }
  if (name.argument && measure.kind != Kind::life_quantile) {
    measure.argument = read_time(*name.argument);
  }
  if (const std::string reason = why_not(measure); !reason.empty()) name.fail_nonexistent(reason);
  spec_->measures.emplace_back(measure);
  const bool has_unit = spec_->has_time_unit || measure.value_kind == MeasureKind::probability;
  return has_unit ? measure.value_kind : MeasureKind::number;
}

void MeasureReader::add_level(const MeasureName& name, std::size_t level) {
  LevelMeasure measure{level};
  if (name.argument) measure.time = read_time(*name.argument);
  spec_->measures.emplace_back(measure);
}

std::size_t MeasureReader::indicator_of(const MeasureName& name) {
  const std::vector<std::string>& states = spec_->states;
  const auto state = std::find(states.begin(), states.end(), name.owner);
  if (state == states.end()) {
    name.field.fail(
        fmt::format("there is no state `{}`; {}", name.owner, suggest(name.owner, states)));
  }
  if (name.word != "probability") name.fail_unknown_word({"probability"});
  std::vector<Level>& levels = spec_->levels;
  for (std::size_t level = 0; level < levels.size(); ++level) {
    if (levels[level].is_indicator && levels[level].name == name.owner) return level;
  }
  check_room_for_levels(*spec_, 1, name.field.place());
  const auto index = static_cast<StateIndex>(state - states.begin());
  levels.push_back({name.owner, starting_in(index, spec_->chain.size()), true});
  return levels.size() - 1;
}

double MeasureReader::read_time(const Field& argument) const {
  const double time = argument.time();
  if (!spec_->chain.is_discrete()) return time;
  if (!spec_->has_time_unit && argument.quantity().dimension != Dimension::bare) {
    argument.fail("discrete time counts steps; drop the unit, or name a step's with `time_unit`");
  }
  const double steps = std::round(time);
  if (std::abs(time - steps) > 1e-12 * steps || steps > max_steps) {
    argument.fail(fmt::format(
        "discrete time counts steps; {:.12g} must be a whole number, and at most 1e15", time));
  }
  return steps;
}

std::string MeasureReader::why_no_mean_life() const {
  for (const std::vector<StateIndex>& end : until_failure_.ends()) {
    if (spec_->down[end.front()]) continue;
    return fmt::format("from `{}` no down state can be reached, so the life may be endless",
                       spec_->states[end.front()]);
  }
  return "";
}

std::string MeasureReader::why_no_quantile(double level) const {
  if (why_no_mean_life().empty()) return "";
  const Solution ever_fails = attempt([&] {
    const Distribution end =
        long_run(spec_->chain.stopped_at(spec_->down), spec_->initial, Deadline());
    return Exact{mean_of(indicator(spec_->down), end)};
  });
  if (!ever_fails.exact) return why_no_mean_life();
  if (ever_fails.exact->value > level * (1 + 1e-12)) return "";
  return fmt::format("the probability that it ever fails is only {:.6g}", ever_fails.exact->value);
}

std::string MeasureReader::why_no_cycles() const {
  for (const std::vector<StateIndex>& end : reachability_.ends()) {
    const bool down = spec_->down[end.front()];
    if (std::all_of(end.begin(), end.end(),
                    [&](StateIndex state) { return spec_->down[state] == down; })) {
      return fmt::format("once in `{}` it stays {} for good", spec_->states[end.front()],
                         down ? "down" : "up");
    }
  }
  return "";
}

std::string MeasureReader::why_not(const UpDownMeasure& measure) {
  switch (measure.kind) {
    case Kind::mttf:
    case Kind::life_sd:
      return why_no_mean_life();
    case Kind::life_quantile:
      return why_no_quantile(measure.argument);
    case Kind::mean_up_time:
    case Kind::mean_down_time:
      return why_no_cycles();
    case Kind::hazard:
      return common_value(indicator(spec_->down), until_failure_.at(measure.argument)) == 1
                 ? "it is sure to have failed by then"
                 : "";
    default:
      return "";
  }
}

}  // namespace relsim::markov
