#pragma once

#include <optional>

#include "sim/input/units.hpp"

namespace relsim {

/// The unit of a part of an expression, as powers of time and of bytes.
///
/// A parameter written with no unit may stand for a time or a rate just as well as for a count, so
/// a product with one is `unknown`. Only what is certainly wrong is refused.
struct UnitPowers {
  double time = 0;
  double bytes = 0;
  bool unknown = false;
  bool holds_unit = false;  ///< An unknown product has a factor with a unit, so it takes no other.

  bool operator==(const UnitPowers&) const = default;

  static UnitPowers of(Dimension dimension) {
    switch (dimension) {
      case Dimension::time:
        return {1, 0};
      case Dimension::rate:
        return {-1, 0};
      case Dimension::bytes:
        return {0, 1};
      case Dimension::bandwidth:
        return {-1, 1};
      case Dimension::bare:
        break;
    }
    return {0, 0, true};
  }

  [[nodiscard]] bool has_unit() const { return !unknown && (time != 0 || bytes != 0); }

  [[nodiscard]] Dimension dimension() const {
    for (const Dimension each :
         {Dimension::time, Dimension::rate, Dimension::bytes, Dimension::bandwidth}) {
      if (*this == of(each)) return each;
    }
    return Dimension::bare;
  }

  [[nodiscard]] UnitPowers raised_to(double exponent) const {
    return {time * exponent, bytes * exponent, unknown, holds_unit};
  }

  [[nodiscard]] UnitPowers times(const UnitPowers& other) const {
    if (unknown || other.unknown) {
      return {0, 0, true, has_unit() || holds_unit || other.has_unit() || other.holds_unit};
    }
    return {time + other.time, bytes + other.bytes};
  }

  /// Returns the unit of a sum or a comparison, or nothing if the two do not fit.
  [[nodiscard]] std::optional<UnitPowers> plus(const UnitPowers& other) const {
    if (has_unit() && other.has_unit() && *this != other) return std::nullopt;
    if (has_unit() || other.has_unit()) return has_unit() ? *this : other;
    return times(other);
  }
};

}  // namespace relsim
