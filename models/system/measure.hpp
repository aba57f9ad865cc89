#pragma once

#include <cstddef>
#include <optional>

#include "sim/base/error.hpp"

namespace relsim::system {

/// A subject that is copied is given as its first copy, and stands for all: counts, their rates and
/// costs are summed over the copies, and anything else is their mean.
struct Measure {
  // clang-format off
  enum class Kind {
    // The subject is a node.
    reliability, mttf, life_sd, life_quantile, density, hazard,
    availability, availability_at, mean_availability, interval_reliability,
    mean_up_time, mean_down_time, failure_frequency, failures, failure_frequency_at,
    downtime, downtime_quantile, downtime_exceeds, outage_exceeds, outage_quantile,
    // The subject is a part.
    unit_failures, unit_failure_rate, unit_failure_rate_at, planned, planned_rate,
    // The subject is a reward, a crew or a stock.
    reward, reward_at, total, total_quantile, total_exceeds,
    utilization, crew_wait,
    sufficiency, fill_rate, backorders, on_hand, stock_wait,
    // `owner` says what the subject is.
    cost, cost_quantile, cost_exceeds, cost_rate, downtime_share, downtime_share_by,
  };
  // clang-format on

  /// Who bears a cost, or begins an outage. `nothing` stands for a shock that never comes.
  enum class Owner { whole, part, crew, stock, shock, phase, nothing };

  Kind kind = Kind::availability;
  std::size_t subject = 0;
  double argument = 0;      ///< The first, or the only one.
  bool complement = false;  ///< Unreliability for reliability, and so on.
  Place place;
  /// The second argument of a sum over a time: the level of its quantile, or what it exceeds.
  double level = 0;
  Owner owner = Owner::whole;
  std::optional<std::size_t> mode;  ///< Only the unit failures in this one of `Part::modes` count.
};

}  // namespace relsim::system
