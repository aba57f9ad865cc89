#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "models/system/solve/process.hpp"

namespace relsim::system::solver {

/// The long-run means of a unit's cycle, from one full renewal to the next. For a unit that has no
/// such renewals, they are those of one unit of time in use.
struct Cycle {
  /// One way in which the unit goes out.
  struct Outage {
    double count;                     ///< So many lie in a cycle.
    std::optional<std::size_t> mode;  ///< Absent for a replacement.
    Law work;
    std::optional<std::size_t> crew;
    std::optional<Law> travel;

    [[nodiscard]] double time_down() const {
      return count * (work.mean() + (travel ? travel->mean() : 0));
    }
  };

  /// Nothing unless the unit fails, and is repaired without waiting, again and again.
  static std::optional<Cycle> of(const Spec& spec, const Part& part, const Deadline& deadline);

  double up = 0, down = 0;
  double outages = 0;  ///< Outages of zero length do not count.
  bool has_fixed_lives = false, has_fixed_outages = false;  ///< Each one of a few set times.
  std::vector<Outage> kinds;

  [[nodiscard]] double length() const { return up + down; }
  [[nodiscard]] double weighted_outs(const OutWeights& weights) const;
  [[nodiscard]] double time_at_work(std::size_t crew) const;
  [[nodiscard]] bool has_travel() const;

  /// What a cycle holds of outages that outlast a window. There must be no travel.
  struct Overrun {
    double time_within, time_beyond, outages;
  };
  [[nodiscard]] Overrun overrun(double window) const;
};

/// Returns the age in calendar time at which a unit is replaced.
[[nodiscard]] inline double replacement_age(const Part& part) {
  return part.replace_at ? *part.replace_at / part.load.front() : forever;
}

/// Whether the repair of this mode changes how long another will last.
[[nodiscard]] bool acts_on_other_modes(const std::vector<Mode>& modes, std::size_t mode);

}  // namespace relsim::system::solver
