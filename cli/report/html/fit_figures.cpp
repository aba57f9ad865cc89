#include "cli/report/html/fit_figures.hpp"

#include <algorithm>

#include "cli/report/html/chart.hpp"
#include "cli/report/html/scales.hpp"

namespace relsim::cli::html {
namespace {

constexpr std::size_t max_laws = 4;
constexpr std::size_t max_data_points = 300;

/// The best laws as lines. `read` gives the height at a point of a law's curve.
template <class Read>
void add_laws(Chart& chart, const Stored& result, const Read& read) {
  const std::vector<Stored> fits = result["fits"].items();
  for (std::size_t i = 0; i < std::min(fits.size(), max_laws); ++i) {
    Series law{i == 0 ? Series::Style::line : Series::Style::dashes, series_colour(i),
               fits[i]["law"].text()};
    law.sets_scale = false;
    for (const Stored& point : fits[i]["curve"].items())
      law.data_points.push_back({point["at"].value(), read(point)});
    chart.series.push_back(std::move(law));
  }
}

std::vector<DataPoint> survival_points(const Stored& result) {
  std::vector<DataPoint> data_points;
  for (const Stored& step : thinned(result["reliability"].items(), max_data_points)) {
    data_points.push_back(
        {step["at"].value(), step["value"].value(), step["low"].value(), step["high"].value()});
  }
  return data_points;
}

void add_data_series(Chart& chart, const std::vector<DataPoint>& data_points,
                     const std::string& interval) {
  chart.series.push_back({Series::Style::line, "data", "data", data_points});
  chart.series.push_back({Series::Style::band, "data", interval, data_points});
}

Markup survival_figure(const Stored& result, Chart chart, const std::string& interval) {
  chart.title = "Reliability";
  chart.y_label = "share that survives";
  chart.y_kind = Axis::Kind::from_zero;
  std::vector<DataPoint> stairs{{0, 1}};
  const std::vector<DataPoint> steps = survival_points(result);
  if (steps.empty()) return {};
  // Between the ends of groups nothing is known, so no stairs are drawn.
  const bool is_grouped = result["grouped"].truth() == true;
  const bool is_turnbull = is_grouped && std::isnan(steps[0].low);
  for (const DataPoint& step : steps) {
    DataPoint tread = stairs.back();
    tread.x = step.x;
    if (!is_grouped) stairs.push_back(tread);
    stairs.push_back(step);
  }
  if (is_grouped) {
    chart.series.push_back(
        {Series::Style::dots, "data", is_turnbull ? "data" : "data, " + interval, stairs});
  } else {
    add_data_series(chart, stairs, interval);
  }
  add_laws(chart, result, [](const Stored& point) { return point["reliability"].value(); });
  chart.caption = is_turnbull ? "The data are Turnbull's estimate."
                              : "The data are Kaplan and Meier's estimate.";
  return figure(chart);
}

Markup hazard_figure(const Stored& result, Chart chart, const std::string& interval) {
  chart.title = "Hazard";
  chart.y_label = with_unit("hazard", "/" + result["time_unit"].text());
  chart.y_kind = Axis::Kind::from_zero;
  std::vector<DataPoint> stairs;
  for (const Stored& span : thinned(result["hazard"].items(), max_data_points)) {
    for (const char* end : {"from", "to"})
      stairs.push_back(
          {span[end].value(), span["value"].value(), span["low"].value(), span["high"].value()});
  }
  if (stairs.empty()) return {};
  add_data_series(chart, stairs, interval);
  add_laws(chart, result, [](const Stored& point) { return point["hazard"].value(); });
  chart.caption = "The data are failures over the time at risk in each span.";
  return figure(chart);
}

Markup weibull_figure(const Stored& result, Chart chart) {
  chart.title = "Weibull probability plot";
  chart.y_label = "−ln reliability";
  chart.x_kind = chart.y_kind = Axis::Kind::log;
  Series data{Series::Style::dots, "data", "data"};
  for (const Stored& point : thinned(result["probability_plot"].items(), max_data_points))
    data.data_points.push_back({point["at"].value(), -std::log1p(-point["share_failed"].value())});
  // Older results have no plotting positions.
  for (const DataPoint& step :
       result["probability_plot"] ? std::vector<DataPoint>() : survival_points(result)) {
    if (step.y > 0 && step.y < 1) data.data_points.push_back({step.x, -std::log(step.y)});
  }
  if (data.data_points.size() < 3) return {};
  for (const double share : {0.001, 0.01, 0.1, 0.5, 0.9}) {
    const double height = -std::log1p(-share);
    if (height < data.data_points.front().y || height > data.data_points.back().y) continue;
    chart.reference_lines.push_back({height, fmt::format("{:g}% failed", 100 * share)});
  }
  chart.series.push_back(std::move(data));
  add_laws(chart, result,
           [](const Stored& point) { return -std::log(point["reliability"].value()); });
  chart.caption = "A Weibull law is a straight line here. The early failures are seen best.";
  return figure(chart);
}

Markup growth_figure(const Stored& growth, Chart chart) {
  chart.title = "Failures found";
  chart.y_label = "failures";
  chart.y_kind = Axis::Kind::from_zero;
  Series found{Series::Style::dots, "data", "data"};
  // Older results have one model, whose keys stand in `growth` itself.
  for (const Stored& model : growth["models"] ? growth["models"].items() : std::vector{growth}) {
    const std::size_t index = chart.series.size();
    Series expected{index == 0 ? Series::Style::line : Series::Style::dashes, series_colour(index),
                    model["model"].text()};
    for (const Stored& point : model["curve"].items()) {
      if (index == 0) found.data_points.push_back({point["at"].value(), point["failures"].value()});
      expected.data_points.push_back({point["at"].value(), point["expected"].value()});
    }
    chart.series.push_back(std::move(expected));
  }
  chart.series.push_back(std::move(found));
  return figure(chart);
}

}  // namespace

Markup fit_figures(const Stored& result, const std::string& interval) {
  const Chart over_time{.x_label = with_unit("t", result["time_unit"].text())};
  return survival_figure(result, over_time, interval) + hazard_figure(result, over_time, interval) +
         weibull_figure(result, over_time) + growth_figure(result["growth"], over_time);
}

}  // namespace relsim::cli::html
