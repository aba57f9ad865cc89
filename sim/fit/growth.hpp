#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/fit/fit.hpp"

namespace relsim::fit {

/// A model of how failures become rarer as faults are found and removed.
struct GrowthFit {
  struct Parameter {
    std::string name;
    Bounded estimate;
    double per_time = 0;  ///< Its unit is the time unit to the minus this power.
  };

  std::string name;
  std::vector<Parameter> parameters;
  double log_likelihood = 0;
  Bounded present_rate;
  /// The further test time until the rate is down to the target; infinite if it never is.
  std::optional<Bounded> further_time;
  /// The chance of as much apparent growth at a constant rate, by the likelihood ratio. It is
  /// absent for a model that does not have the constant rate as its limit.
  std::optional<double> p_value;
  std::vector<double> expected;  ///< The failures that it expects by the end of each record.
};

struct Growth {
  double failures = 0;
  double total_time = 0;
  /// Every gap is longer than the last, as it would be in a column of clock times.
  bool looks_cumulative = false;
  /// Whether some finite number of faults fits better than a constant failure rate.
  bool grows = false;
  std::vector<GrowthFit> fits;  ///< The most likely first; each has two parameters.
  std::vector<NoFit> not_fitted;

  /// Returns null if every model says that no fault is left.
  [[nodiscard]] const GrowthFit* best_with_failures_to_come() const;
  /// Returns null if that model was not fitted.
  [[nodiscard]] const GrowthFit* find(std::string_view name) const;
};

inline constexpr std::string_view jelinski_moranda = "jelinski-moranda";

Growth fit_growth(const FailureHistory& history, double confidence,
                  std::optional<double> target_rate = std::nullopt);

}  // namespace relsim::fit
