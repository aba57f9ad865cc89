#pragma once

#include <vector>

#include "sim/random/law.hpp"

namespace relsim::family {

/// The mathematics of the geometric and the Poisson law.
struct CountedMath : Law::Counted {
  [[nodiscard]] double survival(double t) const { return above(count_by(t)); }
  [[nodiscard]] double cdf(double t) const { return up_to(count_by(t)); }
  static double density(double /*t*/) { return 0; }
  [[nodiscard]] double excess(double t) const;
  [[nodiscard]] double variance() const;

  [[nodiscard]] double least_count() const { return kind == Kind::geometric ? 1 : 0; }
  /// The greatest count whose value, as it is drawn, is at most t.
  [[nodiscard]] double count_by(double t) const;
  /// P(N > count) and P(N <= count).
  [[nodiscard]] double above(double count) const;
  [[nodiscard]] double up_to(double count) const;
  [[nodiscard]] std::vector<Law::Atom> atoms() const;
};

}  // namespace relsim::family
