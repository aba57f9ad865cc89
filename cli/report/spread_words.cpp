#include "cli/report/spread_words.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "cli/report/numbers.hpp"
#include "cli/report/remarks.hpp"

namespace relsim::cli {
namespace {

std::string drivers_text(const Spread& spread) {
  constexpr std::size_t max_drivers = 3;
  constexpr double least_share = 0.02;
  std::vector<std::string> drivers;
  for (const Spread::Driver& driver : spread.drivers) {
    if (drivers.size() == max_drivers || driver.share < least_share) break;
    drivers.push_back(
        fmt::format("{} {:.0f}% ({})", driver.parameter, 100 * driver.share, direction_of(driver)));
  }
  return fmt::format("{}", fmt::join(drivers, ", "));
}

}  // namespace

std::string spread_point_text(const MeasureResult& measure, std::size_t index,
                              const std::string& time_unit) {
  const Spread& spread = *measure.spread;
  const std::array points{spread.p05, spread.p50, spread.p95};
  Exact point{points.at(index)};
  if (spread.complement) point.complement = spread.complement->at(index);
  // A narrow spread needs more digits to show at all.
  constexpr int max_spread_digits = 7;
  int digits = 3;
  while (digits < max_spread_digits && spread.p95 > spread.p05 && !point.complement &&
         spread.p95 - spread.p05 < std::abs(spread.p50) * std::pow(10.0, 2 - digits))
    ++digits;
  const std::string unit = unit_text(measure.kind, time_unit);
  return value_text(measure.kind, point, digits) + (unit.empty() ? "" : " " + unit);
}

std::string direction_of(const Spread::Driver& driver) {
  if (driver.correlation * driver.correlation < driver.share / 4) return "moves it both ways";
  return driver.correlation > 0 ? "raises it" : "lowers it";
}

std::string spread_text(const ScenarioResult& result, bool colour) {
  constexpr std::size_t max_rows = 40;
  Table table({"spread of", "at", "5%", "median", "95%", "driven by"});
  std::size_t rows = 0;
  for (const PointResult& point : result.points) {
    std::vector<std::string> place;
    for (const Parameter& each : point.parameters) {
      if (std::ranges::count(result.swept, each.name) > 0)
        place.push_back(each.name + " = " + quantity_text(each.quantity, result.time_unit));
    }
    for (const MeasureResult& measure : point.measures) {
      if (!measure.spread || ++rows > max_rows) continue;
      const auto text = [&](std::size_t i) {
        return spread_point_text(measure, i, result.time_unit);
      };
      table.add_row({label_of(measure), fmt::format("{}", fmt::join(place, ", ")), text(0), text(1),
                     text(2), drivers_text(*measure.spread)});
    }
  }
  if (rows == 0) return "";
  const std::string rest =
      rows > max_rows
          ? indented(grouped(rows - max_rows) + " more: see --json", Tone::faint, colour)
          : "";
  return table.text(colour) + rest + "\n";
}

}  // namespace relsim::cli
