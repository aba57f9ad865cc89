#include "models/markov/simulate/rare/rare_way.hpp"

#include <algorithm>

#include "models/markov/simulate/as_asked.hpp"
#include "models/markov/simulate/long_walk.hpp"
#include "models/markov/simulate/rare/walk_path.hpp"

namespace relsim::markov {
namespace {

/// Nothing for a measure that is no chance or rate of being in a set of states.
std::optional<Statistic> aim_at(const Spec& spec, const LevelMeasure& measure, Quest& quest) {
  const Level& level = spec.levels[measure.level];
  if (!level.is_indicator) return std::nullopt;
  quest.goal.assign(level.values.begin(), level.values.end());
  quest.mission = measure.time.value_or(never);
  return measure.time ? chance_statistic(Quest::ends_inside)
                      : share_statistic(Quest::time_inside, Quest::time);
}

std::optional<Statistic> aim_at(const Spec& spec, const UpDownMeasure& measure, Quest& quest) {
  using Kind = UpDownMeasure::Kind;
  quest.goal = spec.down;
  switch (measure.kind) {
    case Kind::reliability:
      quest.at_goal = Quest::AtGoal::ends;
      [[fallthrough]];
    case Kind::availability_at:
      quest.mission = measure.argument;
      return as_asked(measure, chance_statistic(Quest::ends_inside));
    case Kind::mean_availability:
      quest.mission = measure.argument;
      return as_asked(measure, mean_statistic(Quest::time_inside));
    case Kind::failures:
      quest.mission = measure.argument;
      return mean_statistic(Quest::entries);
    case Kind::availability:
      return as_asked(measure, share_statistic(Quest::time_inside, Quest::time));
    case Kind::mttf:
      quest.at_goal = Quest::AtGoal::starts_afresh;
      [[fallthrough]];
    case Kind::mean_up_time:
      return ratio_statistic(Quest::time_outside, Quest::entries);
    case Kind::mean_down_time:
      return ratio_statistic(Quest::time_inside, Quest::entries);
    case Kind::failure_frequency:
      return ratio_statistic(Quest::entries, Quest::time);
    default:
      return std::nullopt;
  }
}

/// Nothing unless all the states that the walk can be in lead to each other. A phase that it leaves
/// for good might outlast any warm-up.
std::optional<double> time_to_settle(const Spec& spec, const Quest& quest) {
  const bool restarts = quest.at_goal == Quest::AtGoal::starts_afresh;
  if (restarts && mean_of(indicator(quest.goal), spec.initial) > 0) return std::nullopt;
  const auto ends_a_life = [&](const Transition& way) { return restarts && quest.goal[way.to]; };
  const Chain chain = without_transitions(spec.chain, ends_a_life);
  const Prospects prospects(chain, spec.initial);
  if (prospects.ends().size() > 1 || prospects.ever() != prospects.in_the_long_run())
    return std::nullopt;
  return settling_time(chain, prospects.ends());
}

}  // namespace

std::shared_ptr<const RareWay> rare_way(const Spec& spec, std::size_t index) {
  const auto quest = std::make_shared<Quest>();
  const std::optional<Statistic> statistic = std::visit(
      [&](const auto& measure) { return aim_at(spec, measure, *quest); }, spec.measures[index]);
  if (!statistic || quest->mission == 0) return nullptr;
  quest->possible = Prospects(spec.chain, spec.initial).ever();

  auto way = std::make_shared<RareWay>();
  way->experiment = {
      .span = Experiment::Span::from_start,
      .columns = Quest::columns,
      .targets = {{index, *statistic}},
      .method = spec.chain.is_discrete() ? "splitting" : "splitting with forced transitions"};
  if (quest->mission == never) {
    const std::optional<double> settling = time_to_settle(spec, *quest);
    if (!settling) return nullptr;
    way->experiment.span = Experiment::Span::long_run;
    way->experiment.settling_time = *settling;
  }
  way->make_path = [&spec, quest](bool coarse, const Deadline& /*deadline*/) {
    return make_path(spec, quest, coarse);
  };
  return way;
}

}  // namespace relsim::markov
