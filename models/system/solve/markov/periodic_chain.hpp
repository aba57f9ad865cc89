#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sim/exact/transient.hpp"

namespace relsim::system::solver {

/// Follows the whole distribution of a small chain.
Transient follow_each_state(const Chain& chain, const Distribution& start,
                            const Deadline& deadline);

/// A small Markov chain that also takes a step of a discrete chain at each multiple of a period.
class PeriodicChain {
 public:
  static constexpr std::size_t max_states = 300;

  PeriodicChain(Chain chain, const Chain& steps, Distribution initial, double period,
                const Deadline& deadline);

  /// At the end of a period, the step has been taken.
  Distribution at(double t);
  Weights time_spent(double t);
  /// The sum of the distributions just before the steps up to t.
  Weights before_steps(double t);
  /// These give the distribution at this time after some step, and just before a step.
  Distribution long_run_at(double time);
  Distribution long_run_before_step() { return from_long_run().at(period_); }
  Distribution long_run();
  /// The targets must be states that are never left.
  double mean_time_to(const std::vector<bool>& targets);

 private:
  [[nodiscard]] Transient follow(const Distribution& start) const {
    return follow_each_state(chain_, start, deadline_);
  }
  /// Moves to the start of the period that holds t, and returns the rest of t.
  double go_to(double t);
  Transient& from_long_run();
  [[nodiscard]] Weights over_a_period(Weights starts, bool integrate) const;

  Chain chain_;
  Chain periods_{Chain::Time::discrete};  ///< It steps from one period's start to the next.
  Distribution initial_;
  double period_;
  Deadline deadline_;

  std::size_t elapsed_ = 0;
  Distribution current_;
  Weights earlier_;  ///< The sum of the distributions at the starts of the elapsed periods.
  std::optional<Transient> from_current_, from_long_run_;
};

}  // namespace relsim::system::solver
