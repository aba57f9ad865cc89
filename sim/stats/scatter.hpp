#pragma once

#include <cmath>

namespace relsim {

/// How independent sections scatter about an estimate. Each is given by its influence, which is
/// how far it pulls the estimate, and its share of the effort.
class Scatter {
 public:
  /// Influences are kept in units of `size`, or the fourth powers of tiny ones would underflow.
  explicit Scatter(double size = 1) : unit_(size != 0 ? std::abs(size) : 1) {}

  void add(double influence, double share) {
    influence /= unit_;
    // The section helped to place the estimate, which hides this much of its own deviation.
    const double square = share < 1 ? influence * influence / (1 - share) : 0;
    squares_ += square;
    cubes_ += square * influence;
    fourth_powers_ += square * square;
    share_squares_ += share * share;
  }

  [[nodiscard]] double std_error() const { return unit_ * std::sqrt(squares_); }
  /// How fast the variance grows with the true value; for a count, by one for each event.
  [[nodiscard]] double variance_slope() const { return unit_ * cubes_ / squares_; }
  /// How many sections really make up the variance: a third of them if they are normal.
  [[nodiscard]] double carriers() const { return squares_ * squares_ / fourth_powers_; }
  /// Fewer than the sections when these are unequal.
  [[nodiscard]] double degrees_of_freedom() const { return 1 / share_squares_ - 1; }

 private:
  double unit_;
  double squares_ = 0;
  double cubes_ = 0;
  double fourth_powers_ = 0;
  double share_squares_ = 0;
};

}  // namespace relsim
