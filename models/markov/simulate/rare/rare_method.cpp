#include "models/markov/simulate/rare/rare_method.hpp"

#include <algorithm>

#include "models/markov/simulate/as_asked.hpp"
#include "models/markov/simulate/likeliest_routes.hpp"
#include "models/markov/simulate/rare/walk_path.hpp"

namespace relsim::markov {
namespace {

/// Nothing for a measure to which some states add and from which others take away.
std::optional<Statistic> aim_at(const Spec& spec, const LevelMeasure& measure,
                                RareEventTarget& target) {
  const Level& level = spec.levels[measure.level];
  if (*std::ranges::min_element(level.values) < 0) return std::nullopt;
  target.goal.assign(level.values.begin(), level.values.end());
  target.worth = level.values;
  target.mission = measure.time.value_or(never);
  Statistic statistic = measure.time
                            ? mean_statistic(RareEventTarget::ends_inside)
                            : ratio_statistic(RareEventTarget::time_inside, RareEventTarget::time);
  statistic.ceiling = *std::ranges::max_element(level.values);
  return statistic;
}

std::optional<Statistic> aim_at(const Spec& spec, const UpDownMeasure& measure,
                                RareEventTarget& target) {
  using Kind = UpDownMeasure::Kind;
  target.goal = spec.down;
  target.worth = indicator(spec.down);
  switch (measure.kind) {
    case Kind::reliability:
      target.ends_at_goal = true;
      [[fallthrough]];
    case Kind::availability_at:
      target.mission = measure.argument;
      return as_asked(measure, chance_statistic(RareEventTarget::ends_inside));
    case Kind::mean_availability:
      target.mission = measure.argument;
      return as_asked(measure, mean_statistic(RareEventTarget::time_inside));
    case Kind::failures:
      target.mission = measure.argument;
      return mean_statistic(RareEventTarget::entries);
    case Kind::availability:
      return as_asked(measure,
                      share_statistic(RareEventTarget::time_inside, RareEventTarget::time));
    case Kind::mttf:
      target.ends_at_goal = true;
      [[fallthrough]];
    case Kind::mean_up_time:
      return ratio_statistic(RareEventTarget::time_outside, RareEventTarget::entries);
    case Kind::mean_down_time:
      target.counts_both = true;
      return ratio_statistic(RareEventTarget::time_inside, RareEventTarget::entries);
    case Kind::failure_frequency:
      return ratio_statistic(RareEventTarget::entries, RareEventTarget::time);
    default:
      return std::nullopt;
  }
}

Chain without_ways_into(const Chain& chain, const StateSet& states) {
  Chain rest(chain.time());
  std::vector<Transition> row;
  for (StateIndex state = 0; state < chain.size(); ++state) {
    row.assign(chain.from(state).begin(), chain.from(state).end());
    std::erase_if(row, [&](const Transition& way) { return states[way.to]; });
    rest.add_state(row);
  }
  return rest;
}

/// Returns false unless all the states that the walk can be in lead to each other. A phase that it
/// leaves for good might outlast any warm-up.
bool outline_long_run(const Spec& spec, RareEventTarget& target, RareEventMethod& method) {
  if (target.ends_at_goal && mean_of(indicator(target.goal), spec.initial) > 0) return false;
  const Chain chain = target.ends_at_goal ? without_ways_into(spec.chain, target.goal) : spec.chain;
  const Reachability reachability(chain, spec.initial);
  if (reachability.ends().size() > 1 || reachability.ever() != reachability.in_the_long_run())
    return false;
  LongRunOutline outline(chain, spec.initial, reachability.ends());
  method.experiment.span = Experiment::Span::long_run;
  method.experiment.relaxation_time = outline.relaxation_time;
  if (target.ends_at_goal) {
    const bool starts_at_home = mean_of(indicator(outline.homes), spec.initial) == 1;
    method.life =
        starts_at_home ? RareEventMethod::Life::renews : RareEventMethod::Life::has_early_phase;
  }
  target.homes = std::move(outline.homes);
  target.shares = std::move(outline.shares);
  return true;
}

}  // namespace

std::shared_ptr<const RareEventMethod> rare_method(const Spec& spec, std::size_t index) {
  const auto target = std::make_shared<RareEventTarget>();
  const std::optional<Statistic> statistic = std::visit(
      [&](const auto& measure) { return aim_at(spec, measure, *target); }, spec.measures[index]);
  if (!statistic || target->mission == 0) return nullptr;
  const bool is_per_entry = statistic->column == RareEventTarget::time_outside;
  target->rare_column =
      static_cast<RareEventTarget::Column>(is_per_entry ? statistic->base : statistic->column);

  auto method = std::make_shared<RareEventMethod>();
  method->experiment = {.span = Experiment::Span::from_start,
                        .columns = RareEventTarget::columns,
                        .targets = {{index, *statistic}},
                        .method = "splitting with forced transitions"};
  method->rare_column = target->rare_column;
  if (target->mission == never && !outline_long_run(spec, *target, *method)) return nullptr;
  method->make_path = [&spec, target](bool coarse, const Deadline& /*deadline*/) {
    return make_path(spec, target, coarse);
  };
  return method;
}

}  // namespace relsim::markov
