#pragma once

#include <vector>

#include "models/system/simulate/rare/importance_function.hpp"

namespace relsim::system {

/// Picks the failure, shock or outside demand to force, among all that could bear on the goal.
class Forcing {
 public:
  Forcing(const Layout& layout, const Goal& goal);

  /// How often to try, in the state that `importance` has just been given.
  [[nodiscard]] double pace(const ImportanceFunction& importance, const SystemSimulator& simulator,
                            double now) const;
  /// Whether tries at this pace stand for the timer going off with this hazard.
  [[nodiscard]] bool covers(Index timer, double hazard, double pace) const;

  struct Pick {
    Index timer;
    double chance;
  };
  /// Works out how often to pick each group of timers, in the state that `importance` has just been
  /// given. Needs a pace above 0.
  void weigh(ImportanceFunction& importance, const SystemSimulator& simulator, double pace,
             std::vector<double>& shares) const;
  [[nodiscard]] Pick pick(const std::vector<double>& shares, Stream& stream) const;

 private:
  /// Timers that are picked alike: the lives of a part's units, a shock, or an outside demand.
  struct Group {
    Index first_timer;
    Index timers;
    Layout::Timer what;
    double outside_rate = 0;  ///< For a shock or a demand.
  };

  void add(const std::optional<Law>& law, Index first_timer, Index timers);
  [[nodiscard]] double rate_of(const Group& group, const UnitRates& rates) const;

  const Layout* layout_;
  Goal goal_;
  std::vector<Group> groups_;
  std::vector<Index> group_size_;  ///< By timer; 0 for one that is never forced.
};

}  // namespace relsim::system
