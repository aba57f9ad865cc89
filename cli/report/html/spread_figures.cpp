#include <algorithm>

#include "cli/report/html/grid.hpp"
#include "cli/report/html/meter.hpp"
#include "cli/report/html/sections.hpp"
#include "cli/report/numbers.hpp"
#include "cli/report/remarks.hpp"
#include "cli/report/spread_words.hpp"

namespace relsim::cli::html {
namespace {

Markup driver_bars(const Spread& spread) {
  constexpr std::size_t max_drivers = 4;
  Markup bars;
  for (std::size_t i = 0; i < std::min(spread.drivers.size(), max_drivers); ++i) {
    const Spread::Driver& driver = spread.drivers[i];
    if (i > 0 && driver.share < 0.005) break;
    bars += markup("<span>{}</span>{}<span class='unit'>{:.0f}%, {}</span>", driver.parameter,
                   meter({driver.share}, 1, driver.correlation > 0 ? "c1" : "c0"),
                   100 * driver.share, direction_of(driver));
  }
  return wrapped("<div class='drivers'>{}</div>", bars);
}

Markup uncertain_parameters(const ScenarioView& view) {
  Markup lines;
  for (const UncertainParameter& each : view.result.points.front().uncertain) {
    const std::string unit = unit_text(each.dimension, view.result.time_unit);
    lines += fact(each.name, markup("{} to {} {}, median {}", significant(each.p05, 4),
                                    significant(each.p95, 4), unit, significant(each.p50, 4)));
  }
  return folded("The uncertain parameters, from 5% to 95%", facts(lines), true);
}

}  // namespace

Markup spread_table(const ScenarioView& view, const DisplayLimits& limits) {
  constexpr std::size_t max_spreads = 40;
  Grid grid({{"measure", "name"}, {"at"}, {"5%"}, {"median"}, {"95%"}, {"driven by", "meter"}});
  const std::size_t max_rows = std::min(limits.rows, max_spreads);
  std::size_t rows = 0;
  bool is_simulated = false;
  for (const PointResult& point : view.result.points) {
    for (const MeasureResult& measure : point.measures) {
      if (!measure.spread || ++rows > max_rows) continue;
      is_simulated |= measure.spread->is_simulated;
      const auto cell = [&](std::size_t i) {
        return markup("{}", spread_point_text(measure, i, view.result.time_unit));
      };
      grid.add_row({breakable(label_of(measure)), markup("{}", view.place_of(point)), cell(0),
                    cell(1), cell(2), driver_bars(*measure.spread)});
    }
  }
  if (rows == 0) return {};
  return grid.table(rows - std::min(rows, max_rows)) +
         markup(
             "<p class='aside'>Each measure above is a mean over the uncertain parameters. Here is "
             "how it varies with their draw, and the share of that variation which each explains "
             "alone: measure the first one better.{}</p>",
             is_simulated ? " The three points are estimates." : "") +
         uncertain_parameters(view);
}

}  // namespace relsim::cli::html
