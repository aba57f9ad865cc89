#pragma once

#include <vector>

#include "models/system/simulate/rough/stockout_approximation.hpp"
#include "models/system/simulate/rough/unit_rates.hpp"

namespace relsim::system {

/// What the present state says of one part.
struct PartCondition {
  /// A unit that is out, or is known to go out.
  struct Absence {
    double from = 0;
    double until = 0;  ///< It is surely out till then.
    /// How long after now its repair may keep it out beyond that; 0 if the end is known.
    double may_last = 0;
    double chance = 1;
    bool is_rough = false;  ///< `until` is only the mean of a random time.
  };
  std::vector<Absence> absences;
  double crew_blocked_for = 0;
  bool is_blocking_rough = false;  ///< The blocking time is only the mean of a random time.
  /// The part has enough sound units but is down: for so long, or until a unit comes back.
  double switching_for = 0;
  bool awaits_repaired_unit = false;
  /// How long an outage must last from now to get past the time reserves above the part.
  double reserve = 0;
};

/// The rough chance that a part is down, and its rate of going down, at each time from now. So many
/// units must be out at once: some that are out now, and new failures that overlap them.
class FailureApproximation {
 public:
  /// `reserve` is the least time reserve between the part and what is measured, and `chaining` the
  /// chance that another outage follows in time to go on using it. The grid must outlive this.
  FailureApproximation(const Spec& spec, NodeId part, const UnitRates::Rates& rates,
                       const TimeGrid& grid, double reserve, double chaining);

  /// Adds the outages in which the crew is held up by long jobs. Each curve is the mean number of
  /// jobs, per unit of time, that last into a bin.
  void add_crew_delays(const Curve& all_jobs, int repairers);
  /// This part's share of that curve.
  [[nodiscard]] Curve jobs() const;

  /// `switch_down` is the chance that its switch part is down, if it has one.
  [[nodiscard]] Profile profile(const PartCondition& condition, const Stockout* stockout,
                                const Curve* switch_down) const;
  /// The chance that the part is down right after a shock, with so many units out before.
  [[nodiscard]] double chance_after_shock(int out, double shock_chance) const;

  /// The mean time that a unit which fails between now and each bin is still out in it.
  [[nodiscard]] const Curve& window() const { return window_; }
  /// The mean time that a unit is out; infinite if it is never repaired.
  [[nodiscard]] double outage() const { return outage_; }
  [[nodiscard]] double reserve() const { return reserve_; }

 private:
  /// By the number of units that are still out: the chance of that, in each bin.
  using Survivors = std::vector<Curve>;
  /// The chance that a unit's outage outlasts a time reserve, and the mean time beyond it.
  struct Outlasting {
    double chance = 1;
    double excess = 0;
  };
  /// How new failures overlap in one kind of circumstance.
  struct Overlap {
    const Curve* chance;  ///< The chance of the circumstance; null if it is sure.
    const Curve* window;
    double outlasts;
    int repairers;
  };

  [[nodiscard]] Outlasting outlasting(double reserve) const;
  void count_survivors(const PartCondition& condition, Survivors& survivors, Curve& onset) const;
  void add_overlaps(Profile& profile, const Survivors& survivors, const Overlap& overlap) const;
  void add_switch_overs(Profile& profile, const PartCondition& condition, const Curve& window,
                        double outlasts, const Curve* switch_down) const;

  /// A service that is not deferred takes all the units out together.
  void add_joint_services(Profile& profile) const;

  const Part* rules_;
  UnitRates::Rates rates_;
  const TimeGrid* grid_;
  int slack_;
  int repairers_;
  double outage_;
  double reserve_;
  bool reserves_refill_;
  double share_with_spare_ = 1;  ///< The share of its outages that need a spare.
  Curve still_out_{};
  Curve window_{};
  Profile crew_delays_;
  /// For equal steps of the reserve, from none of it to all.
  std::vector<Outlasting> outlasting_;
  /// The mean part of an outage that lies beyond the whole reserve and each time.
  Curve late_outage_{};
  double delay_chance_ = 0;  ///< That a switch-over outlasts the whole reserve.
  Curve delay_window_{};
};

}  // namespace relsim::system
