#include "models/markov/read.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "sim/input/lists.hpp"

namespace relsim::markov {
namespace {

/// By how much probabilities that were typed as decimals may miss a sum of 1.
constexpr double typing_slack = 1e-9;
constexpr std::size_t max_states = 250'000;
constexpr std::size_t max_level_values = 20'000'000;
constexpr double slowest_rate = 1e-150;
constexpr double fastest_rate = 1e150;

Names read_states(const Field& list) {
  Names states("state");
  const std::vector<Field> items = list.items();
  check_limit(list.key_place(), items.size(), max_states, "states");
  for (const Field& item : items) {
    const Field name = item.is_map() ? item.keys({"name"})["name"] : item;
    states.add(name.text(), name.place());
  }
  if (states.all().empty()) list.fail("there must be a state, as in `states: [good, failed]`");
  return states;
}

Distribution read_initial(const std::optional<Field>& field, const Names& states) {
  const auto size = static_cast<StateIndex>(states.all().size());
  if (!field) return starting_in(0, size);
  if (!field->is_map()) return starting_in(static_cast<StateIndex>(states.index_of(*field)), size);
  Distribution initial(size, 0);
  for (const Field& entry : field->entries()) {
    initial[states.index_of(entry.key(), entry.key_place())] = entry.probability();
  }
  const double total = std::accumulate(initial.begin(), initial.end(), 0.0);
  if (std::abs(total - 1) > typing_slack) {
    field->fail(fmt::format("the initial probabilities sum to {:.10g}; make that 1", total));
  }
  for (double& probability : initial) probability /= total;
  return initial;
}

std::vector<bool> read_down(const std::optional<Field>& up, const Names& states) {
  std::vector<bool> down(states.all().size(), up.has_value());
  if (!up) return down;
  for (const Field& item : up->items()) {
    const std::size_t state = states.index_of(item);
    if (!down[state]) item.fail(fmt::format("`{}` is listed twice; remove one", item.text()));
    down[state] = false;
  }
  return down;
}

double read_rate(const Fields& transition, Chain::Time time) {
  const bool discrete = time == Chain::Time::discrete;
  if (const auto stray = transition.find(discrete ? "rate" : "probability")) {
    stray->fail_at_key(discrete ? "with `time: discrete` a transition has a `probability`"
                                : "a transition has a `rate`, unless you add `time: discrete`");
  }
  const Field field = transition[discrete ? "probability" : "rate"];
  const double rate = discrete ? field.probability() : field.rate(Sign::not_negative);
  if (rate != 0 && (rate < slowest_rate || rate > fastest_rate)) {
    field.fail(fmt::format("`{}` must be 0 or between 1e-150 and 1e150", field.key()));
  }
  return rate;
}

Chain read_chain(const std::optional<Field>& list, const Names& states, Chain::Time time) {
  std::vector<std::vector<Transition>> rows(states.all().size());
  std::vector<double> totals(rows.size(), 0);
  for (const Field& item : list ? list->items() : std::vector<Field>()) {
    const Fields transition = item.keys({"from", "to", "rate", "probability"});
    const std::size_t from = states.index_of(transition["from"]);
    const std::size_t to = states.index_of(transition["to"]);
    const double rate = read_rate(transition, time);
    totals[from] += rate;
    if (time == Chain::Time::continuous && from == to) {
      item.fail("in continuous time a transition from a state to itself has no effect; remove it");
    }
    if (time == Chain::Time::discrete && totals[from] > 1 + typing_slack) {
      transition["probability"].fail(
          fmt::format("the probabilities out of `{}` sum to {:.10g}; they may not exceed 1",
                      states.all()[from], totals[from]));
    }
    rows[from].push_back({static_cast<StateIndex>(to), rate});
  }
  Chain chain(time);
  for (std::size_t state = 0; state < rows.size(); ++state) {
    if (time == Chain::Time::discrete && totals[state] > 1) {
      for (Transition& transition : rows[state]) transition.rate /= totals[state];
    }
    chain.add_state(rows[state]);
  }
  return chain;
}

Level read_reward(const Field& field, const Names& states) {
  const std::vector<std::string> taken = UpDownMeasure::words();
  if (std::find(taken.begin(), taken.end(), field.key()) != taken.end()) {
    field.fail_at_key(fmt::format("`{}` is a measure already; rename the reward", field.key()));
  }
  if (field.key().find_first_of(".()") != std::string::npos) {
    field.fail_at_key("a reward's name may hold no dot or bracket; rename it");
  }
  Level reward{field.key(), Weights(states.all().size(), 0)};
  for (const Field& entry : field.entries()) {
    if (entry.key() == "description" && !states.find(entry.key())) {
      field.keep_description();
      continue;
    }
    reward.values[states.index_of(entry.key(), entry.key_place())] = entry.number();
  }
  return reward;
}

}  // namespace

void check_room_for_levels(const Spec& spec, std::size_t more, const Place& place) {
  check_limit(place, (spec.levels.size() + more) * spec.states.size(), max_level_values,
              "for the states times the rewards and measured states");
}

Spec read_spec(const Fields& scenario) {
  const Names states = read_states(scenario["states"]);
  Chain::Time time = Chain::Time::continuous;
  if (const auto field = scenario.find("time")) {
    time = field->choice<Chain::Time>(
        {{"continuous", Chain::Time::continuous}, {"discrete", Chain::Time::discrete}});
  }
  Spec spec{.states = states.all(),
            .chain = read_chain(scenario.find("transitions"), states, time),
            .initial = read_initial(scenario.find("initial"), states),
            .has_up_states = scenario.has("up"),
            .down = read_down(scenario.find("up"), states),
            .has_time_unit = time == Chain::Time::continuous || scenario.has("time_unit")};
  const std::vector<Field> rewards = scenario.entries_of("rewards");
  if (!rewards.empty())
    check_room_for_levels(spec, rewards.size(), scenario["rewards"].key_place());
  for (const Field& reward : rewards) spec.levels.push_back(read_reward(reward, states));
  return spec;
}

}  // namespace relsim::markov
