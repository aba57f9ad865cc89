#include "models/markov/reachability.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sim/exact/classes.hpp"

namespace relsim::markov {

Reachability::Reachability(Chain chain, const Distribution& initial)
    : chain_(std::move(chain)),
      ever_(reachable(chain_, initial)),
      recurrent_(chain_.size(), false),
      ends_(closed_classes(chain_, initial)),
      by_step_{StateSet(initial.begin(), initial.end())} {
  first_seen_[by_step_[0]] = 0;
  for (const std::vector<StateIndex>& end : ends_) {
    for (const StateIndex state : end) recurrent_[state] = true;
  }
  determined_ =
      chain_.is_discrete() && std::count(by_step_[0].begin(), by_step_[0].end(), true) == 1;
  for (StateIndex state = 0; state < chain_.size() && determined_; ++state) {
    const std::size_t ways =
        chain_.from(state).size() + (chain_.stay_probability(state) > 0 ? 1 : 0);
    determined_ = !ever_[state] || ways == 1;
  }
}

StateSet Reachability::at(double t) {
  if (t == 0) return by_step_[0];
  if (!chain_.is_discrete()) return ever_;
  follow_to(t);
  const auto known = static_cast<double>(by_step_.size());
  if (t < known) return by_step_[static_cast<std::size_t>(t)];
  if (!cycle_start_) return ever_;
  const auto start = static_cast<double>(*cycle_start_);
  return by_step_[static_cast<std::size_t>(start + std::fmod(t - start, known - start))];
}

StateSet Reachability::before(double t) {
  StateSet states(chain_.size(), false);
  if (t == 0) return states;
  if (!chain_.is_discrete()) return ever_;
  follow_to(t);
  if (t >= static_cast<double>(by_step_.size())) return ever_;
  for (std::size_t step = 0; step < static_cast<std::size_t>(t); ++step) {
    std::transform(states.begin(), states.end(), by_step_[step].begin(), states.begin(),
                   std::logical_or<>());
  }
  return states;
}

void Reachability::follow_to(double step) {
  constexpr double max_work = 2e6;
  const double last =
      std::min(step, max_work / static_cast<double>(chain_.transitions() + chain_.size()));
  while (!cycle_start_ && static_cast<double>(by_step_.size()) <= last) {
    StateSet next(chain_.size(), false);
    for (StateIndex state = 0; state < chain_.size(); ++state) {
      if (!by_step_.back()[state]) continue;
      if (chain_.stay_probability(state) > 0) next[state] = true;
      for (const Transition& transition : chain_.from(state)) next[transition.to] = true;
    }
    const auto [seen, is_new] = first_seen_.emplace(next, by_step_.size());
    if (is_new) {
      by_step_.push_back(std::move(next));
    } else {
      cycle_start_ = seen->second;
    }
  }
}

std::optional<double> common_value(const Weights& values, const StateSet& states) {
  std::optional<double> common;
  for (std::size_t state = 0; state < values.size(); ++state) {
    if (!states[state]) continue;
    if (common && *common != values[state]) return std::nullopt;
    common = values[state];
  }
  return common.value_or(0);
}

}  // namespace relsim::markov
