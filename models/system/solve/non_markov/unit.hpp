#pragma once

#include <functional>
#include <optional>

#include "models/system/solve/process.hpp"

namespace relsim::system::solver {

/// The life of a unit in use, in calendar time, while `units_out` of its part are out. Nothing if
/// it does not age then.
std::optional<Law> life_in_use(const Part& part, int units_out = 0);

/// The long-run means of a unit's cycle, from one renewal to the next.
struct Cycle {
  /// Nothing unless the unit fails, and is repaired, again and again.
  static std::optional<Cycle> of(const Part& part);

  double up = 0, down = 0;
  double outages = 0;  ///< Outages of zero length do not count.
  bool has_fixed_lives = false, has_fixed_outages = false;  ///< Each one of a few set times.

  [[nodiscard]] double length() const { return up + down; }
};

/// A unit on which nothing else acts, with a repairer of its own.
struct Unit {
  Traits traits;
  std::function<InstantValue(const Query&)> read;
  bool is_last_resort = false;
  // Each of these may be absent.
  std::function<double(const Query&)> failures;
  std::optional<double> share_in_repair;
  std::function<double()> mean_life, life_variance;
};

/// A life that nothing follows.
Unit unit_of_one_life(const Law& life);

/// In the view `first_failure`, it is followed to its own first outage. Nothing if no method
/// applies.
std::optional<Unit> unit_of(const Part& part, View view, const Deadline& deadline);

/// Describes the long run of a unit whose repair waits for an inspection.
std::optional<Unit> inspected_unit(const Part& part, const Law& life, const Deadline& deadline);

}  // namespace relsim::system::solver
