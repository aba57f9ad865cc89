#pragma once

#include <optional>
#include <string>

#include "sim/fit/likelihood.hpp"
#include "sim/fit/newton.hpp"

namespace relsim::fit {

/// The laws of a family whose log-likelihood is within `drop` of that of the best. What a quantity
/// can be among them is its interval by profile likelihood.
class Region {
 public:
  /// `family` and `likelihood` must outlive this.
  Region(const Family& family, const Likelihood& likelihood, Point best, double drop);

  [[nodiscard]] Interval parameter(const ParameterForm& parameter) const;
  [[nodiscard]] Interval reliability(double time) const;
  [[nodiscard]] Interval quantile(double share_failed) const;
  /// In log spread and location; empty unless both are free and the best law is on no border.
  [[nodiscard]] Triangle covariance_root() const;

 private:
  [[nodiscard]] Point point_at(const Coordinates& coordinates) const;
  [[nodiscard]] Interval range(const std::function<double(Point)>& quantity) const;

  const Family& family_;
  const Likelihood& likelihood_;
  Point best_;
  double drop_;
  bool is_spread_free_, is_location_free_;
  double location_per_log_spread_ = 0;  ///< A held parameter may tie the two.
};

/// How far the log-likelihood may fall within an interval that misses with chance `alpha`.
double likelihood_drop(std::size_t free_parameters, double failures, double alpha);

/// Why the likelihood has no maximum, where that shows in the records.
std::optional<std::string> obstacle_to_a_fit(const Family& family, const Sample& sample);

}  // namespace relsim::fit
