#pragma once

#include <cmath>

namespace relsim {

/// A number that a report shows beside the measures: exact, or from a short simulation.
struct Amount {
  double value = 0;
  double low = NAN, high = NAN;  ///< The confidence interval; NaN if the value is exact.
  bool is_rough = false;         ///< The run saw too little for the interval to be trusted.

  [[nodiscard]] bool is_exact() const { return std::isnan(low); }
  /// The factor must be positive.
  [[nodiscard]] Amount times(double factor) const {
    return {value * factor, low * factor, high * factor, is_rough};
  }
};

}  // namespace relsim
