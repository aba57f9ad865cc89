#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include "sim/stats/distributions.hpp"
#include "sim/stats/statistic.hpp"

namespace relsim {

/// So strict that a night of thousands of measures raises no false alarm.
inline constexpr double refutation_level = 1e-6;

/// A simulated value with its confidence interval.
struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;  ///< Infinite if the data give no upper bound, as is `std_error`.
  double std_error = 0;
  std::string method = "plain";
  /// The values that chance cannot rule out at the `refutation_level`.
  Interval plausible;
  /// Why the data are too few to trust the interval or to test a value; empty if they suffice.
  std::string doubt;
  /// Every replication gave this value, although chance could have given another.
  bool never_varied = false;

  /// The same for 1 - value, where that was tallied: it keeps its digits when the value is near 1.
  struct Complement {
    double value = 0;
    Interval interval;
    Interval plausible;
  };
  std::optional<Complement> complement;

  /// A value that owes nothing to chance.
  static Estimate certain(double value, std::string method) {
    return {value, value, value, 0, std::move(method), {value, value}};
  }

  /// For a bias that nothing bounds: no value in the statistic's range can be ruled out.
  void distrust(const Statistic& statistic, std::string reason) {
    doubt = std::move(reason);
    plausible = {statistic.floor, statistic.ceiling};
    if (complement) complement->plausible = plausible;
  }

  [[nodiscard]] double half_width() const {
    return (complement ? complement->interval.high - complement->interval.low : high - low) / 2;
  }
  /// The smaller of a probability and its complement.
  [[nodiscard]] double smaller_side() const {
    return std::min(value, complement ? complement->value : 1 - value);
  }
};

}  // namespace relsim
