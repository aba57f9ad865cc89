#include "cli/report/html/axis.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "cli/report/numbers.hpp"

namespace relsim::cli::html {
namespace {

constexpr double max_steps = 6;
constexpr double rounding_slack = 1e-9;
constexpr double min_in_full = 1e-4;
constexpr int tick_digits = 11;

/// Writes a number as in "2.5e-4", so that small ticks are all written alike.
std::string with_exponent(double value) {
  if (value == 0) return "0";
  const double exponent = std::floor(std::log10(std::abs(value)) + rounding_slack);
  const std::string digits = significant(value / std::pow(10.0, exponent), tick_digits);
  return exponent == 0 ? digits : digits + "e" + significant(exponent, 3);
}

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
    const double limits = is_zero || kind == Kind::log ? 1 : std::abs(high_) / 10;
    low_ = is_zero ? 0 : low_ - limits;
    high_ += limits;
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
  const double step = std::max(round_step((high_ - low_) / (snaps ? max_steps : max_steps + 2)),
                               kind_ == Kind::whole ? 1.0 : 0.0);
  const auto [first, last] = multiples(low_, high_, step, snaps);
  if (snaps) low_ = first * step, high_ = last * step;
  const bool is_small = step < min_in_full && std::max(-low_, high_) < 10 * min_in_full;
  for (int i = 0; first + i <= last; ++i) {
    const double value = (first + i) * step;
    ticks_.push_back({value, is_small ? with_exponent(value) : significant(value, tick_digits)});
  }
}

void Axis::tick_decades(bool snaps) {
  if (high_ - low_ < 1) {
    const double margin = (1 - (high_ - low_)) / 2;
    low_ -= margin, high_ += margin;
  } else if (snaps) {
    std::tie(low_, high_) = multiples(low_, high_, 1, true);
  }
  const double decades = high_ - low_;
  const bool goes_by_thousands = decades > 2 * max_steps && decades <= 3 * max_steps;
  const double step = goes_by_thousands ? 3 : std::max(1.0, round_step(decades / (max_steps + 1)));
  const bool is_in_full = low_ >= std::log10(min_in_full) && high_ <= 6;
  const auto [first, last] = multiples(low_, high_, step, false);
  for (int i = -1; first + i <= last; ++i) {
    for (const double factor : {1, 2, 5}) {
      const double value = factor * std::pow(10.0, (first + i) * step);
      if (!covers(value) || (factor > 1 && decades > 2)) continue;
      ticks_.push_back({value, is_in_full ? significant(value, 1) : with_exponent(value)});
    }
  }
}

bool spans(const std::vector<double>& values, double factor) {
  double lowest = INFINITY, highest = 0;
  for (const double value : values) {
    if (!(value > 0)) continue;
    lowest = std::min(lowest, value);
    highest = std::max(highest, value);
  }
  return highest > factor * lowest;
}

}  // namespace relsim::cli::html
