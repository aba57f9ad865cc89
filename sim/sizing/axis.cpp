#include "sim/sizing/axis.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include <fmt/format.h>

#include "sim/study/parameter_values.hpp"

namespace relsim::sizing {
namespace {

constexpr std::int64_t largest_integer = 1'000'000'000'000'000;
constexpr std::int64_t real_steps = std::int64_t{1} << 40;
constexpr int real_digits = 10;
constexpr int real_samples = 32;

}  // namespace

Axis Axis::read(const Field& entry) {
  const Fields range = entry.keys({"from", "to", "real"});
  const Quantity from = read_value_for(entry.key(), range["from"]);
  const Quantity to = read_value_for(entry.key(), range["to"]);
  Axis axis{entry.key(), common_dimension(from, to, entry), from.value, to.value};
  if (axis.dimension == Dimension::bare) {
    axis.dimension = entry.scope().find(axis.name)->quantity.dimension;
  }
  axis.real = range.has("real") && range["real"].flag();
  if (axis.to < axis.from) range["to"].fail("`to` must not be below `from`");
  if (axis.real) {
    axis.last = axis.to > axis.from ? real_steps : 0;
    return axis;
  }
  for (const Field& end : {range["from"], range["to"]}) {
    const double value = end.quantity().value;
    if (std::abs(value - std::round(value)) > 1e-14 * std::abs(value) ||
        std::abs(value) > largest_integer) {
      end.fail(
          fmt::format("`{}` is {:.12g}; make it a whole number up to 1e15, or add `real: true`",
                      end.key(), value));
    }
  }
  axis.from = std::round(axis.from);
  axis.to = std::round(axis.to);
  axis.last = static_cast<std::int64_t>(axis.to - axis.from);
  return axis;
}

double Axis::value(std::int64_t index) const {
  if (!real || index == 0) return from + static_cast<double>(index);
  if (index == last) return to;
  const double share = static_cast<double>(index) / static_cast<double>(last);
  const double exact = from > 0 ? std::exp(std::lerp(std::log(from), std::log(to), share))
                                : std::lerp(from, to, share);
  return std::clamp(with_digits(exact, real_digits), from, to);
}

std::int64_t Axis::index_near(double value) const {
  if (value <= from) return 0;
  if (value >= to) return last;
  const double share = real && from > 0 ? std::log(value / from) / std::log(to / from)
                                        : (value - from) / (to - from);
  return std::clamp<std::int64_t>(std::llround(share * static_cast<double>(last)), 0, last);
}

std::vector<Position> diagonal_designs(const std::vector<Axis>& axes) {
  int samples = 1;
  for (const Axis& axis : axes) {
    const auto doublings = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(axis.last)));
    samples = std::max(samples, axis.real ? real_samples : doublings);
  }
  std::vector<Position> positions;
  for (int sample = 0; sample <= samples; ++sample) {
    const double share = static_cast<double>(sample) / samples;
    Position position;
    for (const Axis& axis : axes) {
      const auto last = static_cast<double>(axis.last);
      const double index = axis.real ? share * last : std::pow(last + 1, share) - 1;
      position.push_back(std::min<std::int64_t>(axis.last, std::llround(index)));
    }
    if (positions.empty() || positions.back() != position) positions.push_back(position);
  }
  return positions;
}

}  // namespace relsim::sizing
