#pragma once

#include <optional>

#include "sim/random/law.hpp"

namespace relsim::queue {

/// A law whose density is multiplied by exp(slope * t) and scaled back to 1. That keeps a constant,
/// exponential or gamma law in its family.
class Tilt {
 public:
  static bool applies_to(const Law& law);
  /// The slope must be below `steepest(law)`.
  Tilt(const Law& law, double slope);
  static double steepest(const Law& law);

  [[nodiscard]] const Law& tilted() const { return tilted_; }
  /// The logarithm of E[exp(slope * X)].
  [[nodiscard]] double log_moment() const { return log_moment_; }

  /// The logarithm of the likelihood ratio of one draw, true law over tilted.
  [[nodiscard]] double log_likelihood(double value) const { return log_moment_ - slope_ * value; }

 private:
  Law tilted_;
  double slope_;
  double log_moment_;
};

/// The slope at which services, tilted up by it, and gaps, tilted down, make a queue fill just the
/// way it does when it fills by chance (Siegmund). The load must be below 1. Nothing if the queue
/// cannot build up.
std::optional<double> filling_slope(const Law& gap, const Law& service);

}  // namespace relsim::queue
