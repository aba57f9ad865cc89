#pragma once

#include <vector>

#include "models/system/simulate/rare/importance_function.hpp"

namespace relsim::system {

/// Picks the failure, shock or outside demand to force, among all that could bear on the goal.
class Forcing {
 public:
  Forcing(const Layout& layout, const Spec& rough, const Goal& goal);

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
  /// Timers that are picked alike: the lives of a part's units in one mode, a shock, an outside
  /// demand, or the end of a phase.
  struct Group {
    Index first_timer;
    Index timers;
    Index part;  ///< There is none for a shock or a demand.
    /// For each timer. It is absent for the only life of a part, whose rate goes with the epoch.
    std::optional<double> rate;
  };

  void add_phases(const Layout& layout);
  void add(const std::optional<Law>& law, Group group);
  [[nodiscard]] double rate_of(const Group& group, const UnitRates& rates) const;

  Goal goal_;
  std::vector<double> phase_paces_;  ///< Even the shortest phase gets its tries.
  std::vector<Group> groups_;
  std::vector<Index> group_size_;  ///< By timer; 0 for one that is never forced.
};

}  // namespace relsim::system
