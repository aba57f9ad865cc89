#pragma once

#include <cmath>

namespace relsim::system::solver {

/// The latest time that differs from t only by rounding, and so is the same instant.
[[nodiscard]] inline double end_of_instant(double t) { return t * (1 + 1e-13); }

/// How many periods have ended by t.
[[nodiscard]] inline double whole_periods(double t, double period) {
  return std::floor(end_of_instant(t) / period);
}

}  // namespace relsim::system::solver
