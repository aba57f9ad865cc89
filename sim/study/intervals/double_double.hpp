#pragma once

#include <limits>
#include <optional>

namespace relsim::intervals {

/// A number as the sum of two, so that 1 - 1e-30 differs from 1 - 2e-30.
struct DoubleDouble {
  double head = 0;
  double tail = 0;  ///< What `head` lost to rounding.

  /// A number that the user wrote: 0.999999 is taken as 1 - 1e-6, which no double is.
  static DoubleDouble written(double value);
  /// `complement` is 1 - value, where that was computed directly.
  static DoubleDouble of(double value, std::optional<double> complement);

  bool operator==(const DoubleDouble&) const = default;
  bool operator<(const DoubleDouble& other) const {
    return head < other.head || (head == other.head && tail < other.tail);
  }
  bool operator>(const DoubleDouble& other) const { return other < *this; }
  DoubleDouble operator-() const { return {-head, -tail}; }
};

DoubleDouble operator+(DoubleDouble a, DoubleDouble b);
inline DoubleDouble operator-(DoubleDouble a, DoubleDouble b) { return a + -b; }
/// Zero times infinity is zero, as the end of a range needs it.
DoubleDouble operator*(DoubleDouble a, DoubleDouble b);
DoubleDouble operator/(DoubleDouble a, DoubleDouble b);
double logarithm(DoubleDouble x);

/// Values that differ by less than this share of their size differ only by rounding.
inline constexpr double tie_share = 1e-12;

/// The sign of a - b, and 0 for a tie. With `by_complement`, the size of a value near 1 or -1 is
/// its distance from there.
int compare(DoubleDouble a, DoubleDouble b, bool by_complement);

/// All that is known of a value. An undefined one has NaN at both ends.
struct Range {
  DoubleDouble low{-std::numeric_limits<double>::infinity()};
  DoubleDouble high{std::numeric_limits<double>::infinity()};

  static Range at(DoubleDouble value) { return {value, value}; }
  [[nodiscard]] bool is_point() const { return low == high; }
  [[nodiscard]] bool is_undefined() const { return !(low < high || low == high); }
};

}  // namespace relsim::intervals
