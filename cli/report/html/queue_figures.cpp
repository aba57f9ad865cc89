#include <algorithm>

#include "cli/report/figure_words.hpp"
#include "cli/report/figures_json.hpp"
#include "cli/report/html/chart.hpp"
#include "cli/report/html/grid.hpp"
#include "cli/report/html/meter.hpp"
#include "cli/report/html/sections.hpp"
#include "cli/report/html/verdicts.hpp"
#include "cli/report/numbers.hpp"

namespace relsim::cli::html {
namespace {

std::vector<DataPoint> data_points_of(const Tabulation& table) {
  std::vector<DataPoint> points;
  for (const auto& [x, y] : table.points) points.push_back({x, y.value, y.low, y.high});
  return points;
}

bool needs_log_axis(const Tabulation& table, double factor) {
  std::vector<double> values;
  for (const Tabulation::Point& point : table.points) values.push_back(point.y.value);
  return spans(values, factor);
}

std::string source_of(const Tabulation& table, const ScenarioView& view) {
  if (table.is_exact()) return "Exact, in the long run.";
  const bool is_rough = std::ranges::any_of(
      table.points, [](const Tabulation::Point& point) { return point.y.is_rough; });
  return "Simulated in a short run of its own, with the " + view.interval_name() +
         (is_rough ? ", which is rough where it saw little." : ".");
}

Markup occupancy_figure(const Occupancy& occupancy, const ScenarioView& view) {
  const auto& [shares, capacity] = occupancy;
  const bool is_log = shares.is_exact() && capacity && needs_log_axis(shares, 1e4);
  Chart chart{.title = "Occupancy of " + shares.subject,
              .x_label = "items held",
              .y_label = "share of time",
              .x_kind = Axis::Kind::whole,
              .y_kind = is_log ? Axis::Kind::log : Axis::Kind::from_zero,
              .series = {{Series::Style::bars, "c0", "", data_points_of(shares)}},
              .caption = source_of(shares, view)};
  if (capacity) chart.caption += " It is full with " + counted(*capacity, "item.", "items.");
  const double step = shares.points.size() > 1 ? shares.points[1].x - shares.points[0].x : 1;
  if (step > 1) chart.caption += " One level in " + significant(step, 9) + " is drawn.";
  chart.caption += view.illustrated_at();
  return figure(chart);
}

Markup delay_figure(const Tabulation& delay, const ScenarioView& view) {
  const std::vector<DataPoint> points = data_points_of(delay);
  return figure(Chart{
      .title = title_of_delay(delay),
      .x_label = "time",
      .y_label = "share of items that take longer",
      .y_kind = needs_log_axis(delay, 100) ? Axis::Kind::log : Axis::Kind::from_zero,
      .series = {{Series::Style::band, "c0", "", points}, {Series::Style::line, "c0", "", points}},
      .caption = source_of(delay, view) + view.illustrated_at(),
      .x_unit = view.result.time_unit});
}

/// The run's own value reaches losses that are too rare for a short simulation.
std::optional<DataPoint> measured_loss(const LossCurve& curve, const ScenarioView& view) {
  for (const MeasureResult& measure : view.result.points.front().measures) {
    if (measure.spread || measure.name != curve.losses.subject + "." + curve.losses.measure)
      continue;
    if (const auto& exact = measure.solution.exact) return DataPoint{curve.room, exact->value};
    if (const auto& found = measure.estimate)
      return DataPoint{curve.room, found->value, found->low, found->high};
  }
  return std::nullopt;
}

Markup loss_figure(const LossCurve& curve, const ScenarioView& view) {
  const Tabulation& losses = curve.losses;
  const std::string unit = curve.is_in_bytes ? "B" : "";
  std::vector<DataPoint> points = data_points_of(losses);
  auto own =
      std::ranges::find_if(points, [&](const DataPoint& each) { return each.x >= curve.room; });
  if (own == points.end() || own->x != curve.room) own = points.insert(own, {curve.room});
  if (const auto measured = measured_loss(curve, view)) *own = *measured;
  const std::string room = fitting_unit(curve.room, unit).text(curve.room, 4);
  Chart chart{.title = "Loss at " + losses.subject + " against " +
                       (curve.is_in_bytes ? "memory" : "places"),
              .x_label = curve.is_in_bytes ? "memory" : "places",
              .y_label = losses.measure,
              .x_kind = curve.is_in_bytes ? Axis::Kind::from_zero : Axis::Kind::whole,
              .y_kind = needs_log_axis(losses, 10) || own->y < points[0].y / 10
                            ? Axis::Kind::log
                            : Axis::Kind::from_zero,
              .series = {{Series::Style::line, "guide", "", points},
                         {Series::Style::dots, "c0", "", points}},
              .callouts = {{*own, "it has " + room}},
              .caption = source_of(losses, view),
              .x_unit = unit};
  if (const auto& from = curve.unseen_from)
    chart.caption += " That run saw no loss with " + fitting_unit(*from, unit).text(*from, 4) + ".";
  chart.caption += view.illustrated_at();
  return figure(chart);
}

Markup stations_figure(const std::vector<StationLoad>& stations, const ScenarioView& view,
                       std::size_t max_rows) {
  if (stations.size() < 2) return {};
  Grid grid({{"station", "name"},
             {"", "meter"},
             {"busy", "number"},
             {"blocked", "number"},
             {"load", "number"},
             {""}});
  std::vector<StationLoad> shown = stations;
  if (shown.size() > max_rows) {
    std::ranges::stable_sort(shown, std::greater(), [](const StationLoad& station) {
      return std::pair(station.is_bottleneck, station.load.value_or(0));
    });
    shown.resize(max_rows);
  }
  const auto cell = [](const std::optional<Amount>& share) {
    return share ? markup("{}", share_text(*share)) : Markup();
  };
  for (const StationLoad& station : shown) {
    const std::string standing = standing_of(station);
    grid.add_row(
        {breakable(station.name),
         station.utilization ? meter(*station.utilization, 1, standing.empty() ? "c0" : "c1")
                             : Markup(),
         cell(station.utilization), cell(station.blocked), markup("{}", load_text(station)),
         badge({standing, station.is_overloaded ? Tone::bad : Tone::warning})});
  }
  return figure("Load of the stations", grid.table(stations.size() - shown.size()),
                "The load is the work offered over the servers' time. Busy includes blocked." +
                    view.illustrated_at(),
                true);
}

Markup phases_figure(const PhaseTable& table, const ScenarioView& view) {
  std::vector<Grid::Column> columns{{"phase", "name"}, {"servers", "number"}};
  std::vector<double> greatest(table.measures.size());
  bool is_exact = true;
  for (std::size_t i = 0; i < greatest.size(); ++i) {
    columns.insert(columns.end(), {{table.measures[i], "number"}, {"", "meter short"}});
    for (const PhaseTable::Row& row : table.rows) {
      greatest[i] = std::max(greatest[i], row.values[i].value_or(Amount{}).value);
      is_exact &= row.values[i].value_or(Amount{}).is_exact();
    }
  }
  Grid grid(columns);
  for (const auto& [phase, servers, values] : table.rows) {
    std::vector<Markup> cells{breakable(phase), markup("{}", servers)};
    for (std::size_t i = 0; i < values.size(); ++i) {
      const auto& value = values[i];
      const bool is_time = table.measures[i] == "wait";
      const DisplayUnit unit = fitting_unit(greatest[i], view.result.time_unit);
      cells.push_back(!value
                          ? Markup()
                          : markup("{}", is_time ? amount_text(*value, unit) : share_text(*value)));
      cells.push_back(value ? meter(*value, 1.1 * greatest[i], series_colour(i)) : Markup());
    }
    grid.add_row(std::move(cells));
  }
  return figure(table.station + " by phase", grid.table(),
                "Over the items that arrive in each phase of " + table.schedule + ". " +
                    (is_exact ? "Exact."
                              : "Simulated in a short run of its own, with the " +
                                    view.interval_name() + ".") +
                    view.illustrated_at(),
                true);
}

}  // namespace

Markup queue_figures(const ScenarioView& view, const DisplayLimits& limits) {
  constexpr std::size_t max_stations = 20;
  if (view.result.points.empty()) return {};
  const QueueFigures all = stored_queue_figures(view.json["illustrations"]);
  Markup figures = stations_figure(all.stations, view, max_stations);
  const auto add = [&](const auto& items, const auto& draw) {
    for (std::size_t i = 0; i < std::min(items.size(), limits.figures); ++i)
      figures += draw(items[i], view);
    figures += not_drawn(items.size(), limits.figures);
  };
  add(all.phases, phases_figure);
  add(all.losses, loss_figure);
  add(all.occupancy, occupancy_figure);
  add(all.delays, delay_figure);
  return figures;
}

}  // namespace relsim::cli::html
