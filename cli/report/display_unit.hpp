#pragma once

#include <string>

namespace relsim::cli {

/// A unit in which values are shown, where their own would give long rows of digits.
struct DisplayUnit {
  std::string name;
  double size = 1;  ///< In the values' own unit.

  /// Writes a value that is in its own unit, as in "4 y".
  [[nodiscard]] std::string text(double value, int digits) const;
};

/// Chooses for times or bytes up to `greatest`: years for four years. Any other unit is kept.
DisplayUnit fitting_unit(double greatest, const std::string& unit);

/// The same for a time down, which engineers count in hours at most.
DisplayUnit downtime_unit(double greatest, const std::string& unit);

/// Writes a setting in a larger unit if it is a round number of those: "4 y", but "8000 h".
std::string setting_text(double value, const std::string& unit);

}  // namespace relsim::cli
