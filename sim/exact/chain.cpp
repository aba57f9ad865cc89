#include "sim/exact/chain.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/core.h>

namespace relsim {

void Chain::add_state(std::span<const Transition> transitions) {
  const std::size_t first = transitions_.size();
  double exit_rate = 0;
  for (const Transition& transition : transitions) {
    if (transition.to == size() || transition.rate == 0) continue;
    transitions_.push_back(transition);
    exit_rate += transition.rate;
  }
  std::sort(transitions_.begin() + static_cast<std::ptrdiff_t>(first), transitions_.end(),
            [](const Transition& a, const Transition& b) { return a.to < b.to; });
  std::size_t end = first;
  for (std::size_t next = first; next < transitions_.size(); ++next) {
    if (end > first && transitions_[end - 1].to == transitions_[next].to) {
      transitions_[end - 1].rate += transitions_[next].rate;
    } else {
      transitions_[end++] = transitions_[next];
    }
  }
  transitions_.resize(end);
  starts_.push_back(end);
  exit_rates_.push_back(exit_rate);
}

double Chain::stay_probability(StateIndex state) const {
  // 0.1 + 0.2 + 0.7 leaves nothing, whatever rounding makes of it.
  constexpr double rounding = 1e-15;
  const double rest = 1 - exit_rates_[state];
  return rest > rounding ? rest : 0;
}

Chain Chain::reversed() const {
  Chain result(time_);
  result.starts_.assign(std::size_t{size()} + 1, 0);
  result.exit_rates_.assign(size(), 0);
  result.transitions_.resize(transitions());
  for (const Transition& transition : transitions_) ++result.starts_[transition.to + 1];
  std::partial_sum(result.starts_.begin(), result.starts_.end(), result.starts_.begin());
  std::vector<std::size_t> next = result.starts_;
  for (StateIndex state = 0; state < size(); ++state) {
    for (const auto& [to, rate] : from(state)) {
      result.transitions_[next[to]++] = {state, rate};
      result.exit_rates_[to] += rate;
    }
  }
  return result;
}

Chain Chain::stopped_at(const std::vector<bool>& stops) const {
  Chain result(time_);
  for (StateIndex state = 0; state < size(); ++state) {
    result.add_state(stops[state] ? std::span<const Transition>() : from(state));
  }
  return result;
}

Weights Chain::rate_into(const std::vector<bool>& targets) const {
  Weights rates(size(), 0);
  for (StateIndex state = 0; state < size(); ++state) {
    if (targets[state]) continue;
    for (const auto& [to, rate] : from(state)) {
      if (targets[to]) rates[state] += rate;
    }
  }
  return rates;
}

std::string Chain::description() const {
  return fmt::format("Markov chain, {} state{}", size(), size() == 1 ? "" : "s");
}

Distribution starting_in(StateIndex state, StateIndex size) {
  Distribution distribution(size, 0);
  distribution[state] = 1;
  return distribution;
}

Weights indicator(const std::vector<bool>& marks, bool value) {
  Weights weights(marks.size());
  std::transform(marks.begin(), marks.end(), weights.begin(),
                 [value](bool mark) { return mark == value ? 1.0 : 0.0; });
  return weights;
}

double mean_of(const Weights& weights, const Distribution& distribution) {
  return std::inner_product(weights.begin(), weights.end(), distribution.begin(), 0.0);
}

}  // namespace relsim
