#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace relsim {

/// What one value does as another grows. `rising` and `falling` allow for standing still.
enum class Trend { flat, rising, falling, unknown };

inline Trend reversed(Trend trend) {
  if (trend == Trend::rising) return Trend::falling;
  return trend == Trend::falling ? Trend::rising : trend;
}

/// Of f + g.
inline Trend combined(Trend f, Trend g) {
  if (f == Trend::flat || f == g) return g;
  return g == Trend::flat ? f : Trend::unknown;
}

/// Of f(g(x)).
inline Trend chained(Trend f, Trend g) {
  if (f == Trend::flat || g == Trend::flat) return Trend::flat;
  if (f == Trend::unknown || g == Trend::unknown) return Trend::unknown;
  return f == g ? Trend::rising : Trend::falling;
}

/// A number in a model's description that differs between the designs of a search.
struct Input {
  /// Such as {"stations", "buffer", "places"}; empty if it stands in another file.
  std::vector<std::string> path;
  std::vector<std::string> siblings;  ///< The keys of the map that holds it.
};

/// How a measure answers to some inputs. Proofs rest on this, so it must hold for all values that
/// the inputs can take together, and not only for the model that is asked.
struct Response {
  std::vector<Trend> trends;        ///< For each input.
  Trend argument = Trend::unknown;  ///< In the measure's own argument.

  /// The measure is a product of probabilities, and each input acts on at most one of them.
  struct Product {
    std::size_t factors = 0;
    std::vector<std::optional<std::size_t>> factor_of;  ///< For each input.
    bool complement = false;                            ///< The measure is 1 minus the product.
  };
  std::optional<Product> product;
};

}  // namespace relsim
