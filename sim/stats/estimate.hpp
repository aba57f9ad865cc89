#pragma once

#include <optional>
#include <string>

namespace relsim {

/// A simulated value with its confidence interval.
struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;  ///< Infinite if the data give no upper bound.
  double std_error = 0;
  std::string method = "plain";
  /// 1 - value, where that is what was tallied.
  std::optional<double> complement;
  /// Why the data are too few to trust the interval or to test a value; empty if they suffice.
  std::string doubt;
  /// The values that chance cannot rule out at the level `refutation_level`.
  double plausible_low = 0;
  double plausible_high = 0;

  [[nodiscard]] double half_width() const { return (high - low) / 2; }
};

/// So strict that a night of thousands of measures raises no false alarm.
inline constexpr double refutation_level = 1e-6;

}  // namespace relsim
