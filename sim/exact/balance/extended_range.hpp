#pragma once

#include <algorithm>
#include <cmath>

namespace relsim {

/// A number that is not negative, with the digits of a double and no practical limit to its size.
/// The states of a long chain can differ by a factor of 1e100000, and still both ends may matter.
class ExtendedRange {
 public:
  ExtendedRange() = default;
  explicit ExtendedRange(double value) : ExtendedRange(value, 0) { normalise(); }

  static ExtendedRange of(long double value) {
    int exponent = 0;
    std::frexp(value, &exponent);
    const int steps = exponent / step_bits;
    return {static_cast<double>(std::ldexp(value, -steps * step_bits)), steps};
  }

  /// 0 or infinity if it is out of range.
  [[nodiscard]] long double extended() const {
    const long double digits = digits_;
    return steps_ == 0 ? digits : std::ldexp(digits, std::clamp(steps_, -64, 64) * step_bits);
  }
  [[nodiscard]] double value() const { return static_cast<double>(extended()); }
  [[nodiscard]] bool is_zero() const { return digits_ == 0; }

  friend ExtendedRange operator*(ExtendedRange a, ExtendedRange b) {
    return {a.digits_ * b.digits_, a.steps_ + b.steps_};
  }
  friend ExtendedRange operator/(ExtendedRange a, ExtendedRange b) {
    return {a.digits_ / b.digits_, a.steps_ - b.steps_};
  }

  ExtendedRange& operator+=(ExtendedRange other) {
    if (other.steps_ == steps_) return *this = {digits_ + other.digits_, steps_};
    if (other.steps_ > steps_) std::swap(*this, other);
    if (other.steps_ == steps_ - 1) *this = {digits_ + other.digits_ / step, steps_};
    return *this;
  }

 private:
  static constexpr int step_bits = 512;
  static constexpr double step = 0x1p512;
  static constexpr double half_step = 0x1p256;
  static constexpr int steps_of_zero = -(1 << 29);

  ExtendedRange(double digits, int steps) : digits_(digits), steps_(steps) { normalise(); }

  void normalise() {
    if (digits_ >= half_step) {
      digits_ /= step;
      ++steps_;
    } else if (digits_ < 1 / half_step) {
      digits_ *= step;
      steps_ = digits_ == 0 ? steps_of_zero : steps_ - 1;
    }
  }

  double digits_ = 0;
  int steps_ = steps_of_zero;
};

}  // namespace relsim
