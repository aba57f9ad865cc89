#include "cli/report/html/chart_extent.hpp"

#include <algorithm>

#include "cli/report/display_unit.hpp"

namespace relsim::cli::html {

std::vector<double> x_values(const Chart& chart) {
  std::vector<double> values;
  for (const Series& series : chart.series) {
    if (!series.sets_scale) continue;
    for (const DataPoint& data_point : series.data_points) values.push_back(data_point.x);
    if (series.style != Series::Style::bars || series.data_points.size() < 2) continue;
    const double half = (series.data_points[1].x - series.data_points[0].x) / 2;
    values.insert(values.end(),
                  {series.data_points.front().x - half, series.data_points.back().x + half});
  }
  return values;
}

/// A bound far from its value, as after few events, is cut off so that the values keep the room.
std::vector<double> y_values(const Chart& chart) {
  std::vector<double> values, bounds;
  for (const Chart::ReferenceLine& level : chart.reference_lines) values.push_back(level.y);
  for (const Series& series : chart.series) {
    if (!series.sets_scale) continue;
    for (const DataPoint& data_point : series.data_points) {
      if (std::isfinite(data_point.y)) values.push_back(data_point.y);
      bounds.insert(bounds.end(), {data_point.low, data_point.high});
    }
  }
  if (values.empty()) return values;
  const auto [lowest, highest] = std::ranges::minmax(values);
  const double reach = highest > lowest ? highest - lowest : INFINITY;
  for (const double bound : bounds) {
    const bool is_near = chart.y_kind == Axis::Kind::log
                             ? bound > lowest && bound < 100 * highest
                             : bound >= lowest - reach && bound <= highest + reach;
    if (is_near) values.push_back(bound);
  }
  return values;
}

void fit_units(Chart& chart) {
  const auto unit_for = [](const std::vector<double>& values, const std::string& unit) {
    double greatest = 0;
    for (const double value : values) greatest = std::max(greatest, std::abs(value));
    return fitting_unit(greatest, unit);
  };
  const DisplayUnit across = unit_for(x_values(chart), chart.x_unit);
  const DisplayUnit up = unit_for(y_values(chart), chart.y_unit);
  const auto convert = [&](DataPoint& point) {
    point = {point.x / across.size, point.y / up.size, point.low / up.size, point.high / up.size};
  };
  for (Series& series : chart.series) std::ranges::for_each(series.data_points, convert);
  for (Chart::Callout& callout : chart.callouts) convert(callout.data_point);
  for (Chart::ReferenceLine& level : chart.reference_lines) level.y /= up.size;
  chart.x_label = with_unit(chart.x_label, across.name);
  chart.y_label = with_unit(chart.y_label, up.name);
  if (chart.x_kind == Axis::Kind::whole && across.size != 1) chart.x_kind = Axis::Kind::linear;
  if (chart.y_kind == Axis::Kind::whole && up.size != 1) chart.y_kind = Axis::Kind::linear;
}

}  // namespace relsim::cli::html
