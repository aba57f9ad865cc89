#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "models/system/solve/markov/timed_transitions.hpp"
#include "models/system/solve/span.hpp"
#include "sim/exact/calendar_chain.hpp"

namespace relsim::system::solver {

constexpr std::size_t max_chain_states = 500'000;

/// The Markov chain of a module, and what has been worked out about it.
class ModuleChain {
 public:
  using Ends = std::function<bool(const StateEncoding&)>;
  using Level = std::function<double(const StateEncoding&)>;
  using Count = std::function<double(const StateEncoding& after, const InstantEvents&)>;

  /// All states for which `ends` holds become one, which is never left.
  ModuleChain(std::shared_ptr<const ChainLayout> layout, const Deadline& deadline, Ends ends = {},
              std::size_t max_states = max_chain_states);

  [[nodiscard]] const Chain& chain() const { return explored_.chain; }
  [[nodiscard]] const Distribution& initial() const { return explored_.initial; }
  /// Nothing for the state in which the chain has ended.
  [[nodiscard]] std::optional<StateEncoding> state(StateIndex index) const;
  [[nodiscard]] std::string method() const;
  /// It is set if dates interrupt `chain()`, which then tells only half the story.
  [[nodiscard]] CalendarChain* calendar() { return calendar_.get(); }

  const Distribution& long_run();

  // The functions that follow are for a chain that never ends.
  [[nodiscard]] Weights levels(const Level& level) const;
  /// Returns what accrues at a rate of `level`. A level that never occurs may be undefined.
  double accrued(Span span, const Level& level) { return accrued(span, levels(level)); }
  /// Returns the expected sum of `count` over the events, those at time 0 included.
  double counted(Span span, const Count& count);

 private:
  void encode(const StateEncoding& encoding, State& code) const;
  void separate_dates();
  double accrued(Span span, const Weights& rates);
  /// Returns for each state the rate of `count`, or its mean on one of the timetable's occasions.
  [[nodiscard]] Weights expected(const Count& count, std::optional<std::size_t> occasion) const;

  std::shared_ptr<const ChainLayout> layout_;
  Deadline deadline_;
  Ends ends_;
  ExploredChain explored_;
  std::unique_ptr<CalendarChain> calendar_;
  std::optional<Distribution> long_run_;
  std::optional<std::pair<double, CalendarChain::Totals>> latest_totals_;
};

}  // namespace relsim::system::solver
