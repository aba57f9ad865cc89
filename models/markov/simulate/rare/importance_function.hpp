#pragma once

#include <cmath>
#include <vector>

#include "models/markov/simulate/rare/walk_path.hpp"

namespace relsim::markov {

/// The importance function for RESTART splitting: about what a walk from each state will add to
/// the measure, before it is home again or the mission ends.
class ImportanceFunction {
 public:
  /// Both must outlive this.
  ImportanceFunction(const Spec& spec, const RareEventTarget& target);

  /// Each level doubles the importance.
  [[nodiscard]] int level(StateIndex state, double now) const {
    return levels_[epoch_at(now)][state];
  }
  [[nodiscard]] int top() const { return top_; }
  [[nodiscard]] double size_of(int level) const { return std::ldexp(least_importance_, level); }
  /// The next time after `now` at which the levels change, or the end of the mission.
  [[nodiscard]] double next_epoch(double now) const;
  /// The time that was left of the mission when the present epoch began.
  [[nodiscard]] double time_left_in_epoch(double now) const {
    return target_->mission - epoch_starts_[epoch_at(now)];
  }
  /// About how many transitions a walk from this state makes before it is home again.
  [[nodiscard]] double events_ahead(StateIndex state) const {
    return events_.empty() ? 0 : events_[state];
  }

 private:
  [[nodiscard]] std::size_t epoch_at(double now) const;
  [[nodiscard]] Weights importances(double left);

  const Spec* spec_;
  const RareEventTarget* target_;
  std::vector<double> epoch_starts_{0};
  std::vector<std::vector<int>> levels_;  ///< By epoch and state.
  Weights events_;
  double least_importance_ = 0;
  int top_ = 1;
};

}  // namespace relsim::markov
