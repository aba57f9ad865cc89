#include "sim/input/units.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "sim/base/error.hpp"

namespace relsim {
namespace {

struct Multiple {
  std::string_view name;
  double size;
};

struct NamedTime {
  std::string_view name;
  std::string_view word;
  double size;
};

// In nanoseconds every size is a whole number that a double holds exactly.
constexpr std::array<NamedTime, 10> time_units{{{"ns", "nanosecond", 1},
                                                {"us", "microsecond", 1e3},
                                                {"ms", "millisecond", 1e6},
                                                {"s", "second", 1e9},
                                                {"min", "minute", 60e9},
                                                {"h", "hour", 3600e9},
                                                {"d", "day", 24 * 3600e9},
                                                {"w", "week", 168 * 3600e9},
                                                {"mo", "month", 730 * 3600e9},
                                                {"y", "year", 8760 * 3600e9}}};

constexpr std::array<Multiple, 15> byte_units{{{"bit", 0.125},
                                               {"kbit", 125},
                                               {"Mbit", 125e3},
                                               {"Gbit", 125e6},
                                               {"Tbit", 125e9},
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
  const std::string_view singular = name.substr(0, name.size() - (name.ends_with('s') ? 1 : 0));
  for (const NamedTime& unit : time_units) {
    if (unit.name == name) return TimeUnit{std::string(name), unit.size};
    if (unit.word == singular) return TimeUnit{std::string(unit.name), unit.size};
  }
  return std::nullopt;
}

std::vector<std::string> TimeUnit::names() {
  std::vector<std::string> names;
  names.reserve(time_units.size());
  for (const NamedTime& unit : time_units) names.emplace_back(unit.name);
  return names;
}

std::optional<Quantity> with_unit(double value, std::string_view name, const TimeUnit& base) {
  if (name == "FIT") return with_unit(value / 1e9, "/h", base);
  if (name == "FPMH") return with_unit(value / 1e6, "/h", base);
  if (const std::size_t slash = name.find('/'); slash != 0 && slash != std::string_view::npos) {
    const auto size = with_unit(value, name.substr(0, slash), base);
    if (!size || size->dimension != Dimension::bytes) return std::nullopt;
    const auto rate = with_unit(size->value, name.substr(slash), base);
    return rate ? std::optional(Quantity{rate->value, Dimension::bandwidth}) : std::nullopt;
  }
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
  names.insert(names.end(), {"FIT", "FPMH"});
  for (const Multiple& unit : byte_units) names.emplace_back(unit.name);
  return names;
}

std::string suggest_unit(std::string_view unknown) {
  // The nearest spelling of these is a unit of quite another size.
  constexpr std::array<std::pair<std::string_view, std::string_view>, 19> meanings{
      {{"m", "min` or `mo"},
       {"M", "mo` or `MB"},
       {"mn", "min"},
       {"mins", "min"},
       {"mon", "mo"},
       {"mos", "mo"},
       {"mth", "mo"},
       {"wk", "w"},
       {"wks", "w"},
       {"hr", "h"},
       {"hrs", "h"},
       {"yrs", "y"},
       {"secs", "s"},
       {"sec", "s"},
       {"kbps", "kbit/s"},
       {"Mbps", "Mbit/s"},
       {"Gbps", "Gbit/s"},
       {"Mb", "Mbit` or `MB"},
       {"Gb", "Gbit` or `GB"}}};
  for (const auto& [written, meant] : meanings) {
    if (written == unknown) return "did you mean `" + std::string(meant) + "`?";
  }
  std::vector<std::string> words;
  words.reserve(time_units.size());
  for (const NamedTime& unit : time_units) words.emplace_back(unit.word);
  const std::string by_word = suggest(unknown, words);
  return unknown.size() > 3 && by_word.ends_with('?') ? by_word : suggest(unknown, unit_names());
}

bool yields_to_names(std::string_view unit) {
  constexpr std::array<std::string_view, 10> first_symbols{"ns", "us",  "µs", "μs", "ms",
                                                           "s",  "min", "h",  "d",  "y"};
  constexpr std::array<std::string_view, 5> later_symbols{"FPMH", "kbit", "Mbit", "Gbit", "Tbit"};
  return TimeUnit::named(unit) ? std::ranges::count(first_symbols, unit) == 0
                               : std::ranges::count(later_symbols, unit) > 0;
}

std::string_view describe(Dimension dimension) {
  switch (dimension) {
    case Dimension::time:
      return "a time";
    case Dimension::rate:
      return "a rate";
    case Dimension::bytes:
      return "a size in bytes";
    case Dimension::bandwidth:
      return "a size per time";
    case Dimension::bare:
      break;
  }
  return "a plain number";
}

}  // namespace relsim
