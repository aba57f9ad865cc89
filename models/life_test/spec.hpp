#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <vector>

#include "sim/random/law.hpp"

namespace relsim::life_test {

inline constexpr double never = std::numeric_limits<double>::infinity();

enum class Measure {
  duration,
  failures,
  total_time,
  no_failure,
  mean_life_estimate,
  failures_at_most,
  estimate_within
};

struct Request {
  Measure measure;
  double argument = 0;  ///< The failures allowed, or the share of the true mean.

  [[nodiscard]] bool is_probability() const {
    return measure == Measure::no_failure || measure == Measure::failures_at_most ||
           measure == Measure::estimate_within;
  }
};

/// The test ends at the first of its stops. If its units run out first, it still lasts until
/// `time`; with no `time` it ends at the last failure.
struct Spec {
  int units;
  Law life;
  bool replaces = false;
  double time = never;
  std::optional<int> failures;  ///< Absent too if there are too few units to reach it.
  double total_time = never;
  std::vector<Request> measures;

  /// When the test ends if no unit fails; and with replacement, unless `failures` end it.
  [[nodiscard]] double horizon() const { return std::min(time, total_time / units); }
  /// Whether the plan allows no more failures than these.
  [[nodiscard]] bool ends_within(double count) const {
    return (failures && *failures <= count) || (!replaces && units <= count);
  }
};

}  // namespace relsim::life_test
