#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace relsim {

/// What a number measures. A `bare` one was written with no unit, and fits anywhere.
enum class Dimension { bare, time, rate, bytes };

/// Times and rates are in the scenario's time unit.
struct Quantity {
  double value = 0;
  Dimension dimension = Dimension::bare;
};

struct TimeUnit {
  std::string name = "h";
  double nanoseconds = 3600e9;

  static std::optional<TimeUnit> named(std::string_view name);
  static std::vector<std::string> names();
};

/// `value` of the unit `name` (`min`, `/h`, `FIT`, `KiB`...), or nothing if there is no such unit.
std::optional<Quantity> with_unit(double value, std::string_view name, const TimeUnit& base);

std::vector<std::string> unit_names();

/// "a time", "a rate"...
std::string_view describe(Dimension dimension);

}  // namespace relsim
