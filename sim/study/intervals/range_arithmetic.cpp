#include "sim/study/intervals/range_arithmetic.hpp"

#include <algorithm>
#include <cmath>

namespace relsim::intervals {
namespace {

constexpr Range undefined{{std::numeric_limits<double>::quiet_NaN()},
                          {std::numeric_limits<double>::quiet_NaN()}};

DoubleDouble apply(Operation operation, DoubleDouble x, DoubleDouble y) {
  switch (operation) {
    case Operation::negate:
      return -x;
    case Operation::abs:
      return x.head < 0 ? -x : x;
    case Operation::ln:
      return {logarithm(x)};
    case Operation::log10:
      return {logarithm(x) / std::log(10.0)};
    case Operation::exp:
      return std::abs(x.head) < 0.5 ? DoubleDouble{1} + DoubleDouble{std::expm1(x.head)}
                                    : DoubleDouble{std::exp(x.head)};
    case Operation::add:
      return x + y;
    case Operation::subtract:
      return x - y;
    case Operation::multiply:
      return x * y;
    case Operation::divide:
      // A percentage is a division, and 99.9999% is as much a written number as 0.999999.
      return y == DoubleDouble{100} && x.head < 100 ? DoubleDouble::written(x.head / 100) : x / y;
    case Operation::min:
      return x < y ? x : y;
    case Operation::max:
      return x < y ? y : x;
    default:
      break;
  }
  if (operation == Operation::power && x.tail != 0 && std::abs(x.head - 1) < 0.5) {
    return apply(Operation::exp, DoubleDouble{y.head * logarithm(x)}, {});
  }
  const Expression plain(
      {{.number = x.head}, {.number = y.head}, {.operation = operation, .left = 0, .right = 1}},
      Dimension::bare);
  return {plain.evaluate()};
}

Range truth(bool surely, bool possibly) { return {{surely ? 1.0 : 0.0}, {possibly ? 1.0 : 0.0}}; }

Range compared(Operation operation, const Range& x, const Range& y, bool by_complement) {
  const int least = compare(x.low, y.high, by_complement);
  const int most = compare(x.high, y.low, by_complement);
  switch (operation) {
    case Operation::less:
      return truth(most < 0, least < 0);
    case Operation::less_equal:
      return truth(most <= 0, least <= 0);
    case Operation::greater:
      return truth(least > 0, most > 0);
    case Operation::greater_equal:
      return truth(least >= 0, most >= 0);
    case Operation::equal:
      return truth(least == 0 && most == 0, least <= 0 && most >= 0);
    default:
      return truth(least > 0 || most < 0, least != 0 || most != 0);
  }
}

/// Whether the extremes lie at the corners of the two ranges.
bool is_extreme_at_corners(Operation operation, const Range& x, const Range& y) {
  if (operation == Operation::multiply) return true;
  if (operation == Operation::divide) return y.low.head > 0 || y.high.head < 0;
  if (operation == Operation::power) return x.low.head >= 0;
  const Slopes known = slopes(operation, x, y);
  return known.in_x != Monotonicity::unknown && known.in_y != Monotonicity::unknown;
}

/// Returns how a product moves with its other factor, given the range of this one.
Monotonicity sign_of(const Range& factor) {
  if (factor.low.head >= 0) return Monotonicity::rising;
  return factor.high.head <= 0 ? Monotonicity::falling : Monotonicity::unknown;
}

/// `only_if` or `or_else`, whose first operand is a truth.
Range guarded(Operation operation, const Range& condition, const Range& y) {
  const Range otherwise = Range::at({operation == Operation::only_if ? 0.0 : 1.0});
  if (condition.is_undefined()) return undefined;
  if (condition.is_point()) return condition.low == otherwise.low ? otherwise : y;
  if (y.is_undefined()) return {};
  return {std::min(y.low, otherwise.low), std::max(y.high, otherwise.high)};
}

}  // namespace

Range apply(Operation operation, const Range& x, const Range& y, bool by_complement) {
  if (operation == Operation::only_if || operation == Operation::or_else)
    return guarded(operation, x, y);
  const Range& second = is_unary(operation) ? x : y;
  if (x.is_undefined() || second.is_undefined()) return undefined;
  if (is_comparison(operation)) return compared(operation, x, y, by_complement);
  if (x.is_point() && second.is_point()) return Range::at(apply(operation, x.low, second.low));
  if (!is_extreme_at_corners(operation, x, second)) return {};
  Range result{Range().high, Range().low};
  for (const DoubleDouble& left : {x.low, x.high}) {
    for (const DoubleDouble& right : {second.low, second.high}) {
      const DoubleDouble corner = apply(operation, left, right);
      // Infinity minus infinity lies between the other corners.
      if (corner < result.low) result.low = corner;
      if (corner > result.high) result.high = corner;
    }
  }
  return result.is_undefined() ? Range() : result;
}

Slopes slopes(Operation operation, const Range& x, const Range& y) {
  using enum Monotonicity;
  switch (operation) {
    case Operation::negate:
      return {falling, flat};
    case Operation::exp:
    case Operation::floor:
    case Operation::ceil:
      return {rising, flat};
    case Operation::only_if:
      return {sign_of(y), rising};
    case Operation::or_else:
      return {rising, rising};
    case Operation::ln:
    case Operation::log10:
    case Operation::sqrt:
      return {x.low.head >= 0 ? rising : unknown, flat};
    case Operation::abs:
      return {sign_of(x), flat};
    case Operation::add:
    case Operation::min:
    case Operation::max:
      return {rising, rising};
    case Operation::subtract:
    case Operation::greater:
    case Operation::greater_equal:
      return {rising, falling};
    case Operation::less:
    case Operation::less_equal:
      return {falling, rising};
    case Operation::multiply:
      return {sign_of(y), sign_of(x)};
    case Operation::divide:
      return sign_of(y) == unknown ? Slopes() : Slopes{sign_of(y), reversed(sign_of(x))};
    case Operation::power:
      if (x.low.head < 0) return {};
      return {sign_of(y), sign_of({x.low - DoubleDouble{1}, x.high - DoubleDouble{1}})};
    default:
      return {};
  }
}

}  // namespace relsim::intervals
