#include "models/markov/simulate/causes.hpp"

#include <algorithm>
#include <cmath>

namespace relsim::markov {

std::string CauseFinder::name_of(StateIndex state) const {
  return "the walks through the state `" + spec_.states[state] + "`";
}

const LongRunOutline& CauseFinder::long_run() {
  if (!long_run_) long_run_.emplace(spec_.chain, spec_.initial, reachability_.ends());
  return *long_run_;
}

void CauseFinder::add_long_run(const Earning& earning, CauseList& list) {
  /// With several closed classes, one of them is drawn for each slice of about so many memories.
  constexpr double memories_in_slice = 4;
  const LongRunOutline& outline = long_run();
  const auto home =
      static_cast<StateIndex>(std::ranges::max_element(outline.shares) - outline.shares.begin());
  Weights excess = earning.rewards;
  for (double& reward : excess) reward = std::abs(reward - earning.rewards[home]);
  const Weights sizes = outline.until_home.earnings(excess);
  for (const std::vector<StateIndex>& end : reachability_.ends()) {
    const bool is_main = std::ranges::binary_search(end, home);
    for (const StateIndex state : end) {
      if (excess[state] == 0) continue;
      const double slice =
          is_main ? 0 : excess[state] * memories_in_slice * outline.relaxation_time;
      const double size = earning.least + sizes[state] + slice;
      list.add({name_of(state), outline.shares[state] * excess[state] / size,
                earning.is_base ? 0 : size, earning.is_base ? size : 0,
                outline.times_to_home[state]});
    }
  }
  // A slow state that earns just what the home does still changes what the others' shares are.
  for (StateIndex state = 0; state < excess.size() && !earning.is_base; ++state) {
    const double time = outline.times_to_home[state];
    if (!reachability_.in_the_long_run()[state] || time <= outline.relaxation_time) continue;
    list.add(
        {name_of(state), outline.shares[state] / time, earning.rewards[state] * time, time, time});
  }
}

const LikeliestRoutes& CauseFinder::within(double time, bool stops_when_down) {
  const int exponent = std::ilogb(time) + 1;
  return within_
      .try_emplace({exponent, stops_when_down}, spec_.chain, spec_.initial,
                   stops_when_down ? spec_.down : StateSet(spec_.chain.size()),
                   std::ldexp(1, -exponent))
      .first->second;
}

void CauseFinder::add_until(double time, const Earning& earning, double scale, CauseList& list) {
  const LikeliestRoutes& routes = within(time, false);
  const Weights spent = routes.times();
  const Weights sizes = routes.earnings(earning.rewards);
  for (StateIndex state = 0; state < spent.size(); ++state) {
    if (earning.rewards[state] == 0) continue;
    const double size = earning.least + sizes[state];
    list.add({name_of(state), spent[state] * earning.rewards[state] / size, size * scale});
  }
}

void CauseFinder::add_at(double time, bool stops_when_down, const Weights& level, CauseList& list) {
  const Weights spent = within(time, stops_when_down).times();
  for (StateIndex state = 0; state < spent.size(); ++state) {
    list.add({name_of(state), std::min(1.0, spent[state] / time), level[state], 1});
  }
}

void CauseFinder::add_lives(CauseList& list) const {
  const LikeliestRoutes routes(spec_.chain, spec_.initial, spec_.down, 0);
  const Weights spent = routes.times();
  const Weights lives = routes.earnings(Weights(spent.size(), 1));
  for (StateIndex state = 0; state < spent.size(); ++state) {
    list.add({name_of(state), std::min(1.0, spent[state] * spec_.chain.exit_rate(state)),
              2 * lives[state]});
  }
  list.add({"the lives that end early", 1, 0});
}

void CauseFinder::add(const UpDownMeasure& measure, CauseList& list) {
  using Kind = UpDownMeasure::Kind;
  const Kind kind = measure.kind;
  if (kind == Kind::reliability || kind == Kind::availability_at || kind == Kind::life_quantile)
    return;
  if (kind == Kind::mttf || kind == Kind::life_sd) return add_lives(list);
  const Weights down = indicator(spec_.down);
  const Weights failures = spec_.chain.rate_into(spec_.down);
  const double time = measure.argument;
  switch (kind) {
    case Kind::density:
    case Kind::hazard:
      return time > 0 ? add_at(time, true, failures, list) : void();
    case Kind::mean_availability:
      return time > 0 ? add_until(time, {down}, 1 / time, list) : void();
    case Kind::failures:
      return time > 0 ? add_until(time, {failures, 1}, 1, list) : void();
    case Kind::failure_frequency:
      return add_long_run({failures, 1}, list);
    case Kind::interval_reliability: {
      Weights unready = down;
      for (StateIndex state = 0; state < down.size(); ++state)
        unready[state] += std::min(1.0, failures[state] * time);
      return add_long_run({unready}, list);
    }
    case Kind::mean_up_time:
    case Kind::mean_down_time:
      add_long_run({failures, 1, true}, list);
      [[fallthrough]];
    default:
      return add_long_run({down}, list);
  }
}

Causes CauseFinder::of(const Measure& measure) {
  CauseList list;
  if (const auto* of_level = std::get_if<LevelMeasure>(&measure)) {
    const Level& level = spec_.levels[of_level->level];
    if (!of_level->time) add_long_run({level.values}, list);
    if (of_level->time > 0 && !level.is_indicator)
      add_at(*of_level->time, false, level.values, list);
  } else {
    add(std::get<UpDownMeasure>(measure), list);
  }
  return list.finish();
}

}  // namespace relsim::markov
