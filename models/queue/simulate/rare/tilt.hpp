#pragma once

#include <optional>
#include <vector>

#include "sim/random/law.hpp"

namespace relsim::queue {

/// The logarithm of E[exp(slope * X)] as a function of the slope. A law that has no simple one is
/// taken for the gamma law of its mean and variance, which is good enough to steer by.
class Cumulant {
 public:
  explicit Cumulant(const Law& law);

  /// It is infinite where the slope is too steep.
  [[nodiscard]] double operator()(double slope) const;
  [[nodiscard]] bool is_exact() const { return is_exact_; }
  /// The law whose density is multiplied by exp(slope * t) and scaled back to 1. There must be no
  /// uniform branch.
  [[nodiscard]] Law tilted(double slope) const;

 private:
  struct Branch {
    double weight;
    Law::Family family;
    double shift;

    [[nodiscard]] double log_moment(double slope) const;
  };

  bool add_branches(const Law& law, double weight, double shift);

  std::vector<Branch> branches_;
  bool is_exact_ = true;
};

/// An exponential change of measure for one law. A uniform law is tilted in steps.
class Tilt {
 public:
  static bool applies_to(const Law& law);
  /// The law's `Cumulant` must be finite at the slope.
  Tilt(const Law& law, double slope);

  [[nodiscard]] const Law& tilted() const { return tilted_; }

  /// The logarithm of the likelihood ratio of one draw, true law over tilted.
  [[nodiscard]] double log_likelihood(double value) const {
    return log_moment_ - slope_ * (step_ > 0 ? middle_of_step(value) : value);
  }
  /// The same for a draw of which it is only known that it exceeds `age`.
  [[nodiscard]] double log_likelihood_beyond(double age) const;

 private:
  [[nodiscard]] double middle_of_step(double value) const;

  const Law* law_;
  Law tilted_;
  double slope_;
  double log_moment_ = 0;
  double step_ = 0;
  bool is_exponential_;
};

/// The slope at which services, tilted up by it, and gaps, tilted down, make a queue fill just the
/// way it does when it fills by chance (Siegmund). The load must be below 1. Nothing if the queue
/// cannot build up.
std::optional<double> filling_slope(const Law& gap, const Law& service);

}  // namespace relsim::queue
