#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <numbers>

/// Elementary functions that vectorise, good to a few units in the last place. Those of the C
/// library do not, and their last digit depends on the processor.
namespace relsim::simd {

/// By value, unlike std::min and std::max, whose references can become branches.
inline double min(double a, double b) { return a < b ? a : b; }
inline double max(double a, double b) { return a > b ? a : b; }

/// A sum with this has no bits left for a fraction, and holds the whole part in its lowest bits.
inline constexpr double rounder = 0x1.8p52;

/// It needs |x| below 2^51.
inline double nearest_whole(double x) { return (x + rounder) - rounder; }

/// The sum of coefficients[i] x^i, in pairs by Estrin's scheme so that few steps wait for others.
template <std::size_t Count>
double polynomial(const std::array<double, Count>& coefficients, double x) {
  if constexpr (Count == 1) {
    return coefficients[0];
  } else {
    std::array<double, (Count + 1) / 2> pairs{};
    pairs.back() = coefficients.back();
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Count / 2; ++i) {
      pairs[i] = coefficients[2 * i] + coefficients[2 * i + 1] * x;
    }
    return polynomial(pairs, x * x);
  }
}

/// The coefficients that start at `first` and grow by `ratio(i)` from term i - 1 to term i.
template <std::size_t Count, class Ratio>
constexpr std::array<double, Count> series(double first, Ratio ratio) {
  std::array<double, Count> terms{first};
  for (std::size_t i = 1; i < Count; ++i) terms[i] = terms[i - 1] * ratio(static_cast<double>(i));
  return terms;
}

/// For positive x that is neither subnormal nor infinite.
inline double log(double x) {
  // x = 2^exponent m, with m between the roots of 1/2 and 2; then log m = 2 atanh((m-1) / (m+1)).
  constexpr auto twice_atanh = series<10>(2, [](double i) { return (2 * i - 1) / (2 * i + 1); });
  constexpr auto one = std::bit_cast<std::uint64_t>(1.0);
  constexpr auto least_m = std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
  constexpr std::uint64_t fraction_bits = (std::uint64_t{1} << 52) - 1;
  const std::uint64_t bits = std::bit_cast<std::uint64_t>(x) + (one - least_m);
  const double exponent =
      std::bit_cast<double>(bits >> 52 | std::bit_cast<std::uint64_t>(rounder)) - (rounder + 1023);
  const auto m = std::bit_cast<double>((bits & fraction_bits) + least_m);
  const double s = (m - 1) / (m + 1);
  return exponent * std::numbers::ln2 + s * polynomial(twice_atanh, s * s);
}

/// It needs a whole n from -1022 to 1023.
inline double power_of_two(double n) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(n + (rounder + 1023)) << 52);
}

/// It takes any x but NaN.
inline double exp(double x) {
  constexpr auto taylor = series<14>(1, [](double i) { return 1 / i; });
  // The head of ln 2 is short enough that its multiples are exact.
  constexpr double ln2_head = 0x1.62e42fp-1;
  constexpr double ln2_tail = 0x1.df473de6af279p-26;
  constexpr double beyond_doubles = 750;
  x = min(max(x, -beyond_doubles), beyond_doubles);
  const double doublings = nearest_whole(x * std::numbers::log2e);
  const double rest = (x - doublings * ln2_head) - doublings * ln2_tail;
  // In two factors, which lets the product overflow or fade away as it should.
  const double half = nearest_whole(doublings / 2);
  return polynomial(taylor, rest) * power_of_two(half) * power_of_two(doublings - half);
}

/// sin(pi x), for |x| up to 1/2.
inline double sin_pi(double x) {
  using std::numbers::pi;
  constexpr auto taylor = series<11>(pi, [](double i) { return -pi * pi / (2 * i * (2 * i + 1)); });
  return x * polynomial(taylor, x * x);
}

}  // namespace relsim::simd
