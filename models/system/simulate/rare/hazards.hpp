#pragma once

#include <vector>

#include "models/system/simulate/rare/timetable.hpp"

namespace relsim::system {

/// Rough chances that a part goes down, or a stock runs out, before things get better again. They
/// only steer the splitting, so they need be right just to an order of magnitude.
class Hazards {
 public:
  /// `mission` is infinite for the long run.
  Hazards(const Spec& spec, double mission);

  /// Of one unit in use, averaged over the rest of the mission.
  [[nodiscard]] double failure_rate(NodeId part, double now) const;
  /// That one unit in use goes out.
  [[nodiscard]] double unit_chance(NodeId part, double now) const {
    return failure_rate(part, now) * std::min(parts_[part].outage, std::max(0.0, mission_ - now));
  }

  /// Now, or after one more of its units has failed.
  [[nodiscard]] double part_chance(NodeId part, const Machine& machine, double now,
                                   bool one_more) const;
  /// That, with `drawn` more spares gone, the shelf is emptied and `beyond_shelf` demands wait.
  [[nodiscard]] double stock_chance(std::size_t stock, const Machine& machine, double now,
                                    int drawn, int beyond_shelf) const;

  /// About how many events a unit of time holds in this state.
  [[nodiscard]] double activity(const Machine& machine) const;
  /// How long a unit may well stay out; infinite if one is never repaired.
  [[nodiscard]] double longest_outage() const;

 private:
  struct PartFacts {
    double rate = 0;
    double outage = 0;
    double survival_of_mission = 0;  ///< 0 unless the mission is short of the mean life.
    double shock_rate = 0;           ///< Of shocks that strike it.
    double shock_chance = 0;
    double switch_failure = 0;
    int repairers = 0;
  };
  struct StockFacts {
    double demand_rate = 0;
    double lead = 0;
    std::optional<Timetable> timetable;
  };

  [[nodiscard]] double group_chance(NodeId part, int out, double rate, double outage,
                                    double left) const;

  const Spec* spec_;
  double mission_;
  std::vector<PartFacts> parts_;
  std::vector<StockFacts> stocks_;
  double outside_rate_ = 0;
};

/// Of a switch-over not being made at once, with its switch part up.
double switch_failure(const Switch& rules);

/// How long a unit is out if its spare and its repairer are at hand.
double rough_outage(const Part& part);

}  // namespace relsim::system
