#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace relsim {

/// What a number measures. A `bare` one was written with no unit, and fits anywhere.
enum class Dimension { bare, time, rate, bytes, bandwidth };

/// Times and rates are in the scenario's time unit, and a bandwidth in bytes per that unit.
struct Quantity {
  double value = 0;
  Dimension dimension = Dimension::bare;
};

struct TimeUnit {
  std::string name = "h";
  double nanoseconds = 3600e9;

  /// Takes a symbol, or a word in the singular or the plural.
  static std::optional<TimeUnit> named(std::string_view name);
  static std::vector<std::string> names();
};

/// `value` of the unit `name` (`min`, `/h`, `FIT`, `KiB`, `Gbit/s`...), or nothing if there is no
/// such unit.
std::optional<Quantity> with_unit(double value, std::string_view name, const TimeUnit& base);

std::vector<std::string> unit_names();

/// The mend for an unknown unit.
std::string suggest_unit(std::string_view unknown);

/// Whether this unit gives way to a parameter or a part of the same name. All do but the symbols of
/// the first release, since files that use the others as names are older than the units.
bool yields_to_names(std::string_view unit);

/// "a time", "a rate"...
std::string_view describe(Dimension dimension);

}  // namespace relsim
