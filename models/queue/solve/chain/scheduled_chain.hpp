#pragma once

#include <vector>

#include "models/queue/solve/chain/markov_network.hpp"

namespace relsim::queue {

/// Follows masses through chains by uniformization, within a limit on all that work together.
class Uniformization {
 public:
  /// Shares of a mass below this are dropped, so a result must lie well above it.
  static constexpr double neglected = 1e-32;

  struct Course {
    Distribution at_end;
    Weights time_spent;
  };

  explicit Uniformization(const Deadline& deadline) : deadline_(deadline) {}

  /// A state loses mass at its `exit_rates`. Where its transitions have more, they create mass.
  Course follow(const Chain& moves, const Weights& exit_rates, Distribution start, double time);

 private:
  Deadline deadline_;
  double work_ = 0;
};

/// A network with phases of fixed length: a chain for each segment of its timetable.
class ScheduledChain {
 public:
  struct Part {
    double duration = 0;
    StateTable states;
    Chain chain;
    Weights exit_rates;
    std::vector<StateIndex> carried_to;  ///< What each state becomes in the next segment.
  };

  /// Both must outlive this.
  ScheduledChain(const MarkovNetwork& network, const Tagging* tagging);

  /// Returns the number of a state in a segment. `explore` finds all that follow from those added.
  StateIndex add(std::size_t segment, const State& state) {
    return parts_[segment].states.add(state);
  }
  void explore(std::size_t max_states, const Deadline& deadline);

  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] double period() const;
  [[nodiscard]] NetworkState state(std::size_t segment, StateIndex index) const;

  /// Carries the masses at the end of a segment to the start of the next.
  [[nodiscard]] Distribution carried(std::size_t segment, const Distribution& masses) const;
  /// Follows masses for a time from `offset` within a segment. Returns the segment that they end
  /// in.
  std::size_t advance(std::size_t segment, double offset, double time, Distribution& masses,
                      Uniformization& clock) const;
  /// The distribution at the start of each segment in the long run, from the first state.
  [[nodiscard]] std::vector<Distribution> periodic_starts(Uniformization& clock) const;

 private:
  const MarkovNetwork& network_;
  const Tagging* tagging_;
  std::vector<Part> parts_;
};

}  // namespace relsim::queue
