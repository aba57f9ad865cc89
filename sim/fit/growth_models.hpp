#pragma once

#include <memory>
#include <string>
#include <vector>

#include "sim/fit/growth.hpp"

namespace relsim::fit {

/// Every model of growth has a parameter that shapes the failure rate, and a factor on that rate.
/// `form` is the first on a logarithmic scale. `ratio` is the second over its most likely value for
/// that form, and lowers the log-likelihood by failures × (ratio - 1 - ln ratio).
class GrowthModel {
 public:
  /// Beyond this, a form is as good as at its limit.
  static constexpr double farthest_form = 24;

  virtual ~GrowthModel() = default;

  [[nodiscard]] virtual std::string name() const = 0;
  /// Why it cannot be fitted; empty if it can.
  [[nodiscard]] virtual std::string obstacle() const = 0;
  /// The log-likelihood at the most likely factor.
  [[nodiscard]] virtual double height(double form) const = 0;
  /// The log-likelihood of a constant rate, if that is a special case or a limit of this model.
  [[nodiscard]] virtual std::optional<double> height_without_growth() const = 0;
  /// Only the `value` of each is set.
  [[nodiscard]] virtual std::vector<GrowthFit::Parameter> parameters(double form,
                                                                     double ratio) const = 0;
  [[nodiscard]] virtual double present_rate(double form, double ratio) const = 0;
  [[nodiscard]] virtual double further_time(double form, double ratio, double target) const = 0;
  [[nodiscard]] virtual std::vector<double> expected_failures(double form) const = 0;
};

/// The models that suit this kind of history, which must outlive them.
std::vector<std::unique_ptr<GrowthModel>> growth_models(const FailureHistory& history);

}  // namespace relsim::fit
