#include "sim/study/intervals/double_double.hpp"

#include <algorithm>
#include <cmath>

namespace relsim::intervals {
namespace {

/// Knuth's sum with its rounding error.
DoubleDouble two_sum(double a, double b) {
  const double sum = a + b;
  if (!std::isfinite(sum)) return {sum};
  const double from_b = sum - a;
  return {sum, (a - (sum - from_b)) + (b - from_b)};
}

}  // namespace

DoubleDouble DoubleDouble::written(double value) {
  if (!(value > 0.5 && value < 1)) return {value};
  constexpr double decimals = 1e14;
  const double complement = std::round((1 - value) * decimals) / decimals;
  const bool is_short =
      std::abs(complement - (1 - value)) <= std::numeric_limits<double>::epsilon();
  return is_short && complement > 0 ? two_sum(1, -complement) : DoubleDouble{value};
}

DoubleDouble DoubleDouble::of(double value, std::optional<double> complement) {
  return complement && *complement < value ? two_sum(1, -*complement) : DoubleDouble{value};
}

DoubleDouble operator+(DoubleDouble a, DoubleDouble b) {
  const DoubleDouble sum = two_sum(a.head, b.head);
  return two_sum(sum.head, sum.tail + a.tail + b.tail);
}

DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
  if (a.head == 0 || b.head == 0) return {};
  const double product = a.head * b.head;
  if (!std::isfinite(product)) return {product};
  return two_sum(product, std::fma(a.head, b.head, -product) + a.head * b.tail + a.tail * b.head);
}

DoubleDouble operator/(DoubleDouble a, DoubleDouble b) {
  const double quotient = a.head / b.head;
  if (!std::isfinite(quotient) || quotient == 0) return {quotient};
  return two_sum(quotient, (a - b * DoubleDouble{quotient}).head / b.head);
}

double logarithm(DoubleDouble x) {
  return x.head > 0.5 ? std::log1p((x - DoubleDouble{1}).head) : std::log(x.head);
}

int compare(DoubleDouble a, DoubleDouble b, bool by_complement) {
  if (a == b) return 0;
  const DoubleDouble magnitude = a.head < 0 ? -a : a;
  double size = std::min(magnitude.head, std::abs(b.head));
  if (by_complement) size = std::min(size, std::abs((magnitude - DoubleDouble{1}).head));
  if (std::isfinite(size) && std::abs((a - b).head) <= tie_share * size) return 0;
  return a < b ? -1 : 1;
}

}  // namespace relsim::intervals
