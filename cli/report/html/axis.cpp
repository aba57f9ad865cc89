#include "cli/report/html/axis.hpp"

#include <algorithm>
#include <cmath>

#include "cli/report/numbers.hpp"

namespace relsim::cli::html {
namespace {

constexpr double most_steps = 6;
constexpr double rounding_slack = 1e-9;

/// The least of 1, 2, 5, 10, 20... times a power of ten that is no smaller.
double round_step(double rough) {
  const double power = std::pow(10.0, std::floor(std::log10(rough)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= rough * (1 - rounding_slack)) return factor * power;
  }
  return 10 * power;
}

/// The first and the last multiple of `step` within the range or, if it `snaps`, around it.
std::pair<double, double> multiples(double low, double high, double step, bool snaps) {
  const double first = low / step, last = high / step;
  if (snaps) return {std::floor(first + rounding_slack), std::ceil(last - rounding_slack)};
  return {std::ceil(first - rounding_slack), std::floor(last + rounding_slack)};
}

}  // namespace

Axis::Axis(Kind kind, const std::vector<double>& values, bool snaps) : kind_(kind) {
  std::vector<double> positions;
  for (const double value : values) {
    if (shows(value)) positions.push_back(position(value));
  }
  if (kind == Kind::from_zero || positions.empty()) positions.push_back(0);
  low_ = std::ranges::min(positions);
  high_ = std::ranges::max(positions);
  // Differences in the last digits are rounding, and must not fill the chart.
  if (high_ - low_ <= std::max(1e-8 * std::abs(high_), 1e-290)) {
    const bool is_zero = std::abs(high_) < 1e-280;
    const double room = is_zero || kind == Kind::log ? 1 : std::abs(high_) / 10;
    low_ = is_zero ? 0 : low_ - room;
    high_ += room;
  }
  kind == Kind::log ? tick_decades(snaps) : tick_evenly(snaps);
}

bool Axis::shows(double value) const {
  return std::abs(value) < 1e300 && (kind_ != Kind::log || value > 1e-300);
}

double Axis::position(double value) const {
  return kind_ == Kind::log ? std::log10(std::max(value, 0.0)) : value;
}

double Axis::place(double value) const {
  return std::clamp((position(value) - low_) / (high_ - low_), 0.0, 1.0);
}

bool Axis::covers(double value) const {
  const double slack = (high_ - low_) * 1e-6;
  return shows(value) && position(value) >= low_ - slack && position(value) <= high_ + slack;
}

void Axis::tick_evenly(bool snaps) {
  const double step =
      std::max(round_step((high_ - low_) / most_steps), kind_ == Kind::whole ? 1.0 : 0.0);
  const auto [first, last] = multiples(low_, high_, step, snaps);
  if (snaps) low_ = first * step, high_ = last * step;
  for (int i = 0; first + i <= last; ++i) {
    const double value = (first + i) * step;
    ticks_.push_back({value, significant(value, 11)});
  }
}

void Axis::tick_decades(bool snaps) {
  const double decades = high_ - low_;
  const double step = std::max(1.0, decades > 2 * most_steps && decades <= 3 * most_steps
                                        ? 3
                                        : round_step(decades / (most_steps + 1)));
  if (snaps || decades < 1) {
    const auto [first, last] = multiples(low_, high_, 1, true);
    low_ = first;
    high_ = std::max(last, first + 1);
  }
  const auto [first, last] = multiples(low_, high_, step, false);
  for (int i = -1; first + i <= last; ++i) {
    for (const double factor : {1, 2, 5}) {
      const double value = factor * std::pow(10.0, (first + i) * step);
      if (!covers(value) || (factor > 1 && high_ - low_ > 2)) continue;
      const bool in_full = low_ >= -4 && high_ <= 6;
      const bool is_plain = in_full || value == 1;
      ticks_.push_back({value, is_plain ? significant(value, 1)
                                        : std::to_string(std::lround(factor)) + "e" +
                                              std::to_string(std::lround((first + i) * step))});
    }
  }
}

bool spans(const std::vector<double>& values, double factor) {
  double least = INFINITY, most = 0;
  for (const double value : values) {
    if (!(value > 0)) continue;
    least = std::min(least, value);
    most = std::max(most, value);
  }
  return most > factor * least;
}

}  // namespace relsim::cli::html
