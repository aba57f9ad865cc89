#pragma once

#include <limits>
#include <optional>

#include "sim/random/law.hpp"

namespace relsim::system {

/// How a unit fails by itself. Ages count the life used up, so they leave out load and standby.
/// Ask it a question where there is one, and read `life` only to draw from the law or to compute
/// with the whole of it. Every question has an answer for a unit that has no life.
struct FailureMode {
  std::optional<Law> life;
  /// The beta factor of an exponential life: this share of its rate fails all the part's sound
  /// units at once. No load or standby scales that share, but it stops with `while_down: stop`.
  double common_cause = 0;

  [[nodiscard]] bool has_life() const { return life.has_value(); }
  /// Returns the failure rate if the life is exponential.
  [[nodiscard]] std::optional<double> constant_rate() const {
    return life ? life->exponential_rate() : std::nullopt;
  }
  /// Whether a used unit is as good as a new one.
  [[nodiscard]] bool is_memoryless() const { return !life || constant_rate(); }
  /// Whether a unit can fail at some fixed age with positive probability.
  [[nodiscard]] bool has_atoms() const { return life && life->has_atoms(); }
  [[nodiscard]] bool has_continuous_life() const { return life && !life->has_atoms(); }
  [[nodiscard]] bool has_discrete_life() const { return life && life->is_discrete(); }

  [[nodiscard]] double chance_by(double age) const { return life ? life->cdf(age) : 0; }
  [[nodiscard]] double mean_life() const { return life ? life->mean() : endless; }
  [[nodiscard]] double shortest_life() const { return life ? life->min() : endless; }
  [[nodiscard]] double longest_life() const { return life ? life->max() : endless; }

 private:
  static constexpr double endless = std::numeric_limits<double>::infinity();
};

}  // namespace relsim::system
