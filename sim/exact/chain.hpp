#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace relsim {

using StateIndex = std::uint32_t;

/// A probability for each state of a chain.
using Distribution = std::vector<double>;
/// A number for each state, whose mean is of interest: an indicator, a reward, a rate of events.
using Weights = std::vector<double>;

struct Transition {
  StateIndex to;
  double rate;  ///< In discrete time, it is the probability of this step.
};

/// A sparse Markov chain. In discrete time, what a state's transitions leave of 1 stays put.
class Chain {
 public:
  enum class Time { continuous, discrete };

  explicit Chain(Time time = Time::continuous) : time_(time) {}

  /// Appends the next state. Its transitions may lead to states that are added later. Those to
  /// itself or of rate 0 are dropped, and those to one state are added up.
  void add_state(std::span<const Transition> transitions);
  void add_state(const std::vector<Transition>& transitions) { add_state(std::span(transitions)); }

  [[nodiscard]] Time time() const { return time_; }
  [[nodiscard]] bool is_discrete() const { return time_ == Time::discrete; }
  [[nodiscard]] StateIndex size() const { return static_cast<StateIndex>(exit_rates_.size()); }
  [[nodiscard]] std::size_t transitions() const { return transitions_.size(); }
  /// The transitions ascend by `to`.
  [[nodiscard]] std::span<const Transition> from(StateIndex state) const {
    return {transitions_.data() + starts_[state], starts_[state + 1] - starts_[state]};
  }
  [[nodiscard]] double exit_rate(StateIndex state) const { return exit_rates_[state]; }
  /// The probability that a step of a discrete chain stays put.
  [[nodiscard]] double stay_probability(StateIndex state) const;

  /// The chain with every transition turned round: `from` then lists the ways into a state.
  [[nodiscard]] Chain reversed() const;
  /// The chain that never leaves the states marked.
  [[nodiscard]] Chain stopped_at(const std::vector<bool>& stops) const;
  /// Returns each state's total rate into the states marked, and 0 for those themselves.
  [[nodiscard]] Weights rate_into(const std::vector<bool>& targets) const;

  /// Returns a text for `Exact::method`, such as "Markov chain, 3 states".
  [[nodiscard]] std::string description() const;

 private:
  Time time_;
  std::vector<std::size_t> starts_{0};
  std::vector<Transition> transitions_;
  std::vector<double> exit_rates_;
};

/// The distribution over `size` states that is sure of one of them.
Distribution starting_in(StateIndex state, StateIndex size);

/// 1 for the states whose mark is `value`, and 0 for the others.
Weights indicator(const std::vector<bool>& marks, bool value = true);

double mean_of(const Weights& weights, const Distribution& distribution);

}  // namespace relsim
