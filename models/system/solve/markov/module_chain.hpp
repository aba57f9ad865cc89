#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "models/system/solve/markov/periodic_chain.hpp"
#include "models/system/solve/markov/timed_transitions.hpp"

namespace relsim::system::solver {

constexpr std::size_t max_chain_states = 500'000;

/// The Markov chain of a module, and what has been worked out about it.
class ModuleChain {
 public:
  using Ends = std::function<bool(const StateEncoding&)>;
  using Count = std::function<double(const StateEncoding& after, const InstantEvents&)>;

  /// All states for which `ends` holds become one, which is never left.
  ModuleChain(std::shared_ptr<const ChainLayout> layout, const Deadline& deadline, Ends ends = {},
              std::size_t max_states = max_chain_states);

  [[nodiscard]] const Chain& chain() const { return explored_.chain; }
  [[nodiscard]] const Distribution& initial() const { return explored_.initial; }
  /// Nothing for the state in which the chain has ended.
  [[nodiscard]] std::optional<StateEncoding> state(StateIndex index) const;
  [[nodiscard]] std::string method() const;
  /// It is set if inspections or refills interrupt `chain()`, which then tells only half the story.
  [[nodiscard]] PeriodicChain* periodic() { return periodic_ ? &*periodic_ : nullptr; }

  const Distribution& long_run();
  double long_run_mean(const std::function<double(const StateEncoding&)>& value);
  /// The expected sum of `count` over all events: in the long run per unit of time, and up to t.
  double long_run_rate(const Count& count);
  double total_until(double t, const Count& count);

 private:
  void encode(const StateEncoding& encoding, State& code) const;
  void separate_periods();
  /// Returns for each state the rate of `count`, or its mean at the end of a period.
  [[nodiscard]] Weights expected(const Count& count, bool at_end_of_period) const;

  std::shared_ptr<const ChainLayout> layout_;
  Deadline deadline_;
  Ends ends_;
  ExploredChain explored_;
  std::optional<PeriodicChain> periodic_;
  std::optional<Distribution> long_run_;
};

}  // namespace relsim::system::solver
