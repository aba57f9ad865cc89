#pragma once

#include <cstddef>
#include <optional>

#include "models/system/measure.hpp"

namespace relsim::system {

/// What a system that is down waits for.
enum class Delay { detection, spare, crew, repair, planned_work, switch_over, no_repair };
inline constexpr std::size_t delay_kinds = 7;

/// One column of an experiment: a thing that is observed of the simulator.
///
/// A subject that is copied stands for all its copies. The counts of parts, costs, blame and losses
/// are then sums. `up`, `down` and `failures` are means; the other kinds follow one copy, which is
/// drawn for each replication.
struct Observable {
  // clang-format off
  enum class Kind {
    // Levels: the state at an instant, or its integral over time.
    one, up, down, unready, reward, busy_share, on_shift, waiting_jobs, backorders, on_hand,
    // Counts.
    failures, unit_failures, planned, jobs, demands, shortages,
    /// The outages that grow longer than `limit`; and whether all the time down has.
    long_outages, downtime_overrun,
    /// Nothing in its column: the lengths of the outages go to its histogram.
    outage_lengths,
    // Money: all that `owner` pays, and what a part pays for its failures and its planned work.
    cost, failure_cost, planned_cost,
    /// The time down in outages that `owner` began; that in which it waits for the `Delay` that is
    /// the subject; and what a reward loses through the part that is `detail`. Always integrals.
    blamed_time, delay_time, reward_loss,
    // Whether, by then.
    has_failed, has_not_failed, was_short,
    /// The share of `owner` in the system's first failure, if that has come by then.
    blamed_first_failure,
    /// The rate at which a first failure would happen now; any failure; and a unit's failure.
    failure_rate, outage_rate, unit_failure_rate,
  };
  // clang-format on

  Kind kind = Kind::one;
  std::size_t subject = 0;
  /// When it is read in a mission. For `unready`, how long the node must have been up.
  double time = 0;
  /// In a mission: a level is integrated up to `time`, not read at that instant.
  bool integrated = false;
  Measure::Owner owner = Measure::Owner::whole;
  std::optional<std::size_t> detail;  ///< For unit failures, the one mode that counts.
  double limit = 0;
  double scale = 1;               ///< The reading is multiplied by this.
  bool follows_one_copy = false;  ///< Also for the kinds that are otherwise means over all.
  /// The reading becomes whether it is above this. Only a mission can ask for that.
  std::optional<double> threshold;
  std::optional<std::size_t> histogram;  ///< A mission's reading also goes there.

  bool operator==(const Observable&) const = default;

  /// Whether it grows at instants, and never in between.
  [[nodiscard]] bool is_count() const {
    using enum Kind;
    return kind == failures || kind == unit_failures || kind == planned || kind == jobs ||
           kind == demands || kind == shortages;
  }
  [[nodiscard]] bool is_slope() const {
    return kind == Kind::failure_rate || kind == Kind::outage_rate ||
           kind == Kind::unit_failure_rate;
  }
};

}  // namespace relsim::system
