#include "cli/report/numbers.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

namespace relsim::cli {
namespace {

/// Beyond these, rows of zeros or nines are harder to count than an exponent is to read.
constexpr double min_in_full = 1e-4;
constexpr double max_in_full = 1e9;
constexpr double min_complement_in_full = 1e-9;

int exponent_of(double value) { return static_cast<int>(std::floor(std::log10(std::abs(value)))); }

std::string without_trailing_zeros(std::string digits) {
  if (digits.find('.') == std::string::npos) return digits;
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.back() == '.') digits.pop_back();
  return digits;
}

/// Rounds the value to a multiple of 10^place.
std::string to_place(double value, int place) {
  if (place <= 0) return fmt::format("{:.{}f}", value, -place);
  const double step = std::pow(10.0, place);
  return fmt::format("{:.0f}", std::round(value / step) * step);
}

std::string plus_minus(double value, double half_width) {
  const double size = std::max(std::abs(value), half_width);
  const int place = exponent_of(half_width) - 1;
  if (size >= min_in_full && size < max_in_full) {
    return fmt::format("{} ± {}", to_place(value, place), to_place(half_width, place));
  }
  const int exponent = exponent_of(size);
  const double unit = std::pow(10.0, exponent);
  return fmt::format("({} ± {})e{}", to_place(value / unit, place - exponent),
                     to_place(half_width / unit, place - exponent), exponent);
}

std::string near_one(double complement, int digits) {
  if (complement == 0) return "1";
  if (complement < min_complement_in_full) return "1 - " + significant(complement, digits);
  constexpr int max_decimals = 15;
  const int decimals = std::min(digits - 1 - exponent_of(complement), max_decimals);
  return without_trailing_zeros(to_place(1 - complement, -decimals));
}

}  // namespace

std::string significant(double value, int digits) {
  if (value == 0 || !std::isfinite(value)) return fmt::format("{}", value);
  if (std::abs(value) >= min_in_full && std::abs(value) < max_in_full) {
    return without_trailing_zeros(to_place(value, std::min(0, exponent_of(value) - digits + 1)));
  }
  const std::string text = fmt::format("{:.{}e}", value, digits - 1);
  const std::size_t e = text.find('e');
  return fmt::format("{}e{}", without_trailing_zeros(text.substr(0, e)),
                     std::stoi(text.substr(e + 1)));
}

std::string grouped(std::uint64_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
  return digits;
}

std::string byte_size(double bytes) {
  constexpr std::array units{"B", "KiB", "MiB", "GiB", "TiB"};
  std::size_t unit = 0;
  for (; bytes >= 1024 && unit + 1 < units.size(); ++unit) bytes /= 1024;
  return fmt::format("{} {}", significant(bytes, 3), units.at(unit));
}

std::string duration_text(double seconds) {
  if (seconds < 60) return fmt::format("{:.{}f} s", seconds, seconds < 10 ? 2 : 0);
  const std::int64_t whole = std::llround(seconds);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

std::string value_text(MeasureKind kind, const Exact& exact, int digits) {
  if (kind != MeasureKind::probability || exact.value < 0.9 || exact.value > 1) {
    return significant(exact.value, digits);
  }
  return near_one(exact.complement.value_or(1 - exact.value), std::min(digits, 6));
}

std::string estimate_text(MeasureKind kind, const Estimate& estimate) {
  const Estimate::Complement rest = estimate.complement.value_or(
      Estimate::Complement{1 - estimate.value, {1 - estimate.high, 1 - estimate.low}});
  const auto text = [&](double value, double complement, int digits) {
    return value_text(kind, {value, "", complement}, digits);
  };
  const double half_width = estimate.half_width();
  if (half_width == 0) return text(estimate.value, rest.value, 7);
  const bool is_near_one = kind == MeasureKind::probability && rest.value < min_complement_in_full;
  const double reach_down =
      is_near_one ? rest.interval.high - rest.value : estimate.value - estimate.low;
  if (!estimate.doubt.empty() || !(std::abs(reach_down / half_width - 1) <= 0.25)) {
    return fmt::format("{} ({} to {})", text(estimate.value, rest.value, 3),
                       text(estimate.low, rest.interval.high, 3),
                       text(estimate.high, rest.interval.low, 3));
  }
  return is_near_one ? "1 - " + plus_minus(rest.value, half_width)
                     : plus_minus(estimate.value, half_width);
}

std::string unit_text(MeasureKind kind, const std::string& time_unit) {
  if (kind == MeasureKind::time) return time_unit;
  if (kind == MeasureKind::rate) return "/" + time_unit;
  return kind == MeasureKind::bytes ? "B" : "";
}

std::string unit_text(Dimension dimension, const std::string& time_unit) {
  if (dimension == Dimension::bare) return "";
  if (dimension == Dimension::bandwidth) return "B/" + time_unit;
  const MeasureKind kind = dimension == Dimension::time   ? MeasureKind::time
                           : dimension == Dimension::rate ? MeasureKind::rate
                                                          : MeasureKind::bytes;
  return unit_text(kind, time_unit);
}

std::string quantity_text(const Quantity& quantity, const std::string& time_unit) {
  const std::string unit = unit_text(quantity.dimension, time_unit);
  return significant(quantity.value, 10) + (unit.empty() ? "" : " " + unit);
}

}  // namespace relsim::cli
