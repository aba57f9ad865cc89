#pragma once

#include <limits>
#include <optional>

namespace relsim::sizing {

/// A number as the sum of two, so that 1 - 1e-30 differs from 1 - 2e-30.
struct Precise {
  double head = 0;
  double tail = 0;  ///< What `head` lost to rounding.

  /// A number that the user wrote: 0.999999 is taken as 1 - 1e-6, which no double is.
  static Precise written(double value);
  /// `complement` is 1 - value, where that was computed directly.
  static Precise of(double value, std::optional<double> complement);

  bool operator==(const Precise&) const = default;
  bool operator<(const Precise& other) const {
    return head < other.head || (head == other.head && tail < other.tail);
  }
  bool operator>(const Precise& other) const { return other < *this; }
  Precise operator-() const { return {-head, -tail}; }
};

Precise operator+(Precise a, Precise b);
inline Precise operator-(Precise a, Precise b) { return a + -b; }
/// Zero times infinity is zero, as the end of a range needs it.
Precise operator*(Precise a, Precise b);
Precise operator/(Precise a, Precise b);
double logarithm(Precise x);

/// Values that differ by less than this share of their size differ only by rounding.
inline constexpr double tie_share = 1e-12;

/// The sign of a - b, and 0 for a tie. With `by_complement`, the size of a value near 1 or -1 is
/// its distance from there.
int compare(Precise a, Precise b, bool by_complement);

/// All that is known of a value. An undefined one has NaN at both ends.
struct Range {
  Precise low{-std::numeric_limits<double>::infinity()};
  Precise high{std::numeric_limits<double>::infinity()};

  static Range at(Precise value) { return {value, value}; }
  [[nodiscard]] bool is_point() const { return low == high; }
  [[nodiscard]] bool is_undefined() const { return !(low < high || low == high); }
};

}  // namespace relsim::sizing
