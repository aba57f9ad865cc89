#include "cli/report/display_unit.hpp"

#include <cmath>
#include <vector>

#include "cli/report/numbers.hpp"
#include "sim/input/units.hpp"

namespace relsim::cli {
namespace {

/// Returns the units of the same kind, ascending.
std::vector<DisplayUnit> units_like(const std::string& unit) {
  if (unit == "B") return {{"B", 1}, {"KiB", 0x1p10}, {"MiB", 0x1p20}, {"GiB", 0x1p30}};
  const std::optional<TimeUnit> own = TimeUnit::named(unit);
  if (!own) return {};
  std::vector<DisplayUnit> units;
  for (const char* name : {"ns", "us", "ms", "s", "min", "h", "d", "y"})
    units.push_back({name, with_unit(1, name, *own)->value});
  return units;
}

DisplayUnit largest_within(const std::vector<DisplayUnit>& units, double greatest) {
  DisplayUnit best = units.front();
  for (const DisplayUnit& each : units) {
    if (greatest >= each.size * (1 - 1e-9)) best = each;
  }
  return best;
}

}  // namespace

std::string DisplayUnit::text(double value, int digits) const {
  return significant(value / size, digits) + (name.empty() ? "" : " " + name);
}

DisplayUnit fitting_unit(double greatest, const std::string& unit) {
  const std::vector<DisplayUnit> units = units_like(unit);
  const bool reads_well = greatest >= 0.05 && greatest <= 2000;
  if (units.empty() || reads_well || !(greatest > 0) || std::isinf(greatest)) return {unit};
  return largest_within(units, greatest);
}

DisplayUnit downtime_unit(double greatest, const std::string& unit) {
  std::vector<DisplayUnit> units = units_like(unit);
  if (units.empty() || !(greatest > 0)) return {unit};
  std::erase_if(units,
                [](const DisplayUnit& each) { return each.name == "d" || each.name == "y"; });
  return largest_within(units, greatest);
}

std::string setting_text(double value, const std::string& unit) {
  constexpr int digits = 7;
  const DisplayUnit fitting = fitting_unit(std::abs(value), unit);
  const double quarters = 4 * value / fitting.size;
  const bool is_round = std::abs(quarters - std::round(quarters)) < 1e-9 * std::abs(quarters);
  return (is_round ? fitting : DisplayUnit{unit}).text(value, digits);
}

}  // namespace relsim::cli
