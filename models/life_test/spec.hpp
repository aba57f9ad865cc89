#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <vector>

#include "sim/random/law.hpp"

namespace relsim::life_test {

inline constexpr double never = std::numeric_limits<double>::infinity();

enum class Measure { duration, failures, total_time, no_failure, mean_life_estimate };

/// The test ends at the first of its stops. If its units run out first, it still lasts until
/// `time`; with no `time` it ends at the last failure.
struct Spec {
  int units;
  Law life;
  bool replaces = false;
  double time = never;
  std::optional<int> failures;  ///< Absent too if there are too few units to reach it.
  double total_time = never;
  std::vector<Measure> measures;

  /// When the test ends if no unit fails; and with replacement, unless `failures` end it.
  [[nodiscard]] double horizon() const { return std::min(time, total_time / units); }
};

}  // namespace relsim::life_test
