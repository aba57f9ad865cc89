#include "sim/input/units.hpp"

#include <array>

namespace relsim {
namespace {

struct Multiple {
  std::string_view name;
  double size;
};

// In nanoseconds every size is a whole number that a double holds exactly.
constexpr std::array<Multiple, 8> time_units{{{"ns", 1},
                                              {"us", 1e3},
                                              {"ms", 1e6},
                                              {"s", 1e9},
                                              {"min", 60e9},
                                              {"h", 3600e9},
                                              {"d", 24 * 3600e9},
                                              {"y", 8760 * 3600e9}}};

constexpr std::array<Multiple, 11> byte_units{{{"bit", 0.125},
                                               {"B", 1},
                                               {"kB", 1e3},
                                               {"KB", 1e3},
                                               {"MB", 1e6},
                                               {"GB", 1e9},
                                               {"TB", 1e12},
                                               {"KiB", 0x1p10},
                                               {"MiB", 0x1p20},
                                               {"GiB", 0x1p30},
                                               {"TiB", 0x1p40}}};

/// Divides by a whole ratio rather than multiply by its inverse, so that 90 min is exactly 1.5 h.
double convert(double value, double from, double to) {
  return from >= to ? value * (from / to) : value / (to / from);
}

}  // namespace

std::optional<TimeUnit> TimeUnit::named(std::string_view name) {
  if (name == "µs" || name == "μs") name = "us";
  for (const Multiple& unit : time_units) {
    if (unit.name == name) return TimeUnit{std::string(name), unit.size};
  }
  return std::nullopt;
}

std::vector<std::string> TimeUnit::names() {
  std::vector<std::string> names;
  names.reserve(time_units.size());
  for (const Multiple& unit : time_units) names.emplace_back(unit.name);
  return names;
}

std::optional<Quantity> with_unit(double value, std::string_view name, const TimeUnit& base) {
  if (name == "FIT") return with_unit(value / 1e9, "/h", base);
  if (name.starts_with('/')) {
    const auto unit = TimeUnit::named(name.substr(1));
    if (!unit) return std::nullopt;
    return Quantity{convert(value, base.nanoseconds, unit->nanoseconds), Dimension::rate};
  }
  if (const auto unit = TimeUnit::named(name)) {
    return Quantity{convert(value, unit->nanoseconds, base.nanoseconds), Dimension::time};
  }
  for (const Multiple& unit : byte_units) {
    if (unit.name == name) return Quantity{value * unit.size, Dimension::bytes};
  }
  return std::nullopt;
}

std::vector<std::string> unit_names() {
  std::vector<std::string> names = TimeUnit::names();
  names.emplace_back("FIT");
  for (const Multiple& unit : byte_units) names.emplace_back(unit.name);
  return names;
}

std::string_view describe(Dimension dimension) {
  switch (dimension) {
    case Dimension::time:
      return "a time";
    case Dimension::rate:
      return "a rate";
    case Dimension::bytes:
      return "a size in bytes";
    case Dimension::bare:
      break;
  }
  return "a plain number";
}

}  // namespace relsim
