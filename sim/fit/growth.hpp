#pragma once

#include <optional>
#include <vector>

#include "sim/fit/empirical.hpp"

namespace relsim::fit {

/// Jelinski and Moranda's model: a program starts with some faults, each shows at one rate, and
/// each is removed when it does.
struct Growth {
  struct Model {
    Bounded faults;  ///< They count from the start, so they include those found.
    Bounded rate;    ///< Each fault is found at this rate.
    double present_rate = 0;
    /// The chance of as much apparent growth at a constant rate, by the likelihood ratio.
    double p_value = 1;
  };

  double failures = 0;
  double total_time = 0;
  /// Every gap is longer than the last, as it would be in a column of clock times.
  bool looks_cumulative = false;
  std::optional<Model> model;  ///< Absent if the gaps show no growth.
};

/// The gaps are in order, and the last may be censored.
Growth fit_growth(const std::vector<LifeRecord>& gaps, double confidence);

}  // namespace relsim::fit
