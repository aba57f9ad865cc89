#pragma once

#include <vector>

#include "sim/random/law.hpp"

namespace relsim {

/// The chance that a standard normal variable is below z, and the inverse of that.
double normal_below(double z);
double normal_score(double chance);

/// The quantiles of an uncertain parameter's law. Its values may be negative, and a normal law is
/// not cut at zero. A chance is given as a normal score, which keeps the digits of both tails.
class Quantiles {
 public:
  explicit Quantiles(Law law);

  [[nodiscard]] const Law& law() const { return law_; }
  /// The least value at which the chance below reaches that of this score.
  [[nodiscard]] double at_score(double z) const;

 private:
  Law law_;
  /// For a discrete law: its values, and the chances up to each and beyond each.
  std::vector<double> values_;
  std::vector<double> up_to_;
  std::vector<double> beyond_;
};

}  // namespace relsim
