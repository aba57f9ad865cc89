#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sim/input/parameter_role.hpp"

namespace relsim {

/// What one value does as another grows. `rising` and `falling` allow for standing still.
enum class Monotonicity { flat, rising, falling, unknown };

inline Monotonicity reversed(Monotonicity direction) {
  if (direction == Monotonicity::rising) return Monotonicity::falling;
  return direction == Monotonicity::falling ? Monotonicity::rising : direction;
}

/// The monotonicity of f + g.
inline Monotonicity combined(Monotonicity f, Monotonicity g) {
  if (f == Monotonicity::flat || f == g) return g;
  return g == Monotonicity::flat ? f : Monotonicity::unknown;
}

/// The monotonicity of f(g(x)).
inline Monotonicity chained(Monotonicity f, Monotonicity g) {
  if (f == Monotonicity::flat || g == Monotonicity::flat) return Monotonicity::flat;
  if (f == Monotonicity::unknown || g == Monotonicity::unknown) return Monotonicity::unknown;
  return f == g ? Monotonicity::rising : Monotonicity::falling;
}

/// How a quantity moves with the number that gives it.
inline Monotonicity direction_of(const ParameterRole& role) {
  return role.is_reciprocal ? Monotonicity::falling : Monotonicity::rising;
}

/// How a measure depends on the inputs: the numbers that differ between designs. Proofs rest on
/// this, so it must hold for all values that the inputs can take together, and not only for the
/// model that is asked.
struct MeasureMonotonicity {
  std::vector<Monotonicity> directions;           ///< For each input.
  Monotonicity argument = Monotonicity::unknown;  ///< In the measure's own argument.

  /// The measure is a product of probabilities, and each input acts on at most one of them.
  struct Product {
    std::size_t factors = 0;
    std::vector<std::optional<std::size_t>> factor_of;  ///< For each input.
    bool complement = false;                            ///< The measure is 1 minus the product.
  };
  std::optional<Product> product;
};

}  // namespace relsim
