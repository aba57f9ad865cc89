#include "cli/report/html/chart.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "cli/report/html/chart_extent.hpp"

namespace relsim::cli::html {
namespace {

using Style = Series::Style;

constexpr double chart_width = 460, chart_height = 280;
constexpr double plot_top = 26, plot_bottom = chart_height - 42, plot_right = chart_width - 20;
constexpr double digit_width = 7.8;

class Plot {
 public:
  explicit Plot(const Chart& chart)
      : across_(chart.x_kind, x_values(chart), false), up_(chart.y_kind, y_values(chart), true) {
    for (const Axis::Tick& tick : up_.ticks()) {
      left_ = std::max(left_, 12 + digit_width * static_cast<double>(tick.label.size()));
    }
  }

  [[nodiscard]] Markup frame(const Chart& chart) const {
    Markup grid, labels;
    for (const auto& [value, label] : up_.ticks()) {
      grid += markup("M{:.0f} {:.1f}H{}", left_, y(value), plot_right);
      labels += markup("<text x='{:.0f}' y='{:.0f}' class='end'>{}</text>", left_ - 7, y(value) + 4,
                       label);
    }
    Markup base = markup("M{:.0f} {}H{}", left_, plot_bottom, plot_right);
    double free_from = 0;
    for (const auto& [value, label] : across_.ticks()) {
      base += markup("M{:.1f} {}v4", x(value), plot_bottom);
      const double half = digit_width * static_cast<double>(label.size()) / 2;
      if (x(value) - half < free_from) continue;
      free_from = x(value) + half + digit_width;
      labels += markup("<text x='{:.0f}' y='{}'>{}</text>", std::min(x(value), chart_width - half),
                       plot_bottom + 18, label);
    }
    return markup(
        "<path class='grid' d='{}'/><path class='base' d='{}'/>{}"
        "<text x='{:.0f}' y='{}'>{}</text><text y='12' class='start'>{}</text>",
        grid, base, labels, (left_ + plot_right) / 2, chart_height - 5, chart.x_label,
        chart.y_label);
  }

  [[nodiscard]] Markup draw(const Series& series) const {
    const auto path = [&](const char* kind, const Markup& outline) {
      return outline.empty() ? outline
                             : markup("<path class='{} {}' d='{}'/>", kind, series.colour, outline);
    };
    switch (series.style) {
      case Style::line:
        return path("line", polyline(series.data_points));
      case Style::thread:
        return path("line thread", polyline(series.data_points));
      case Style::dashes:
        return path("line dashes", polyline(series.data_points));
      case Style::band:
        return path("band", band(series.data_points));
      case Style::bars:
        return path("bars", bars(series.data_points)) +
               path("whiskers", whiskers(series.data_points));
      default:
        const double radius = series.data_points.size() > 24 ? 2 : 3;
        return path("whiskers", whiskers(series.data_points)) +
               path(series.style == Style::dots ? "dots" : "rings",
                    circles(series.data_points, radius));
    }
  }

  [[nodiscard]] Markup draw(const Chart::ReferenceLine& level) const {
    if (!up_.covers(level.y)) return {};
    return markup(
        "<path class='line dashes target' d='M{:.0f} {:.1f}H{}'/>"
        "<text x='{:.0f}' y='{:.0f}' class='start note target'>{}</text>",
        left_, y(level.y), plot_right, left_ + 4,
        y(level.y) + (y(level.y) < plot_top + 24 ? 16 : -6), level.label);
  }

  /// The label goes to a side on which the curve does not run.
  [[nodiscard]] Markup draw(const Chart::Callout& callout) const {
    if (!covers(callout.data_point)) return {};
    const double across = x(callout.data_point.x), up = y(callout.data_point.y);
    const bool is_right =
        across + 12 + digit_width * static_cast<double>(callout.label.size()) < chart_width;
    const bool is_above = is_right != callout.curve_rises || up > plot_bottom - 24;
    const Markup ring =
        markup("<circle class='chosen' cx='{:.1f}' cy='{:.1f}' r='7'/>", across, up);
    return (callout.has_ring ? ring : Markup()) +
           markup("<text x='{:.0f}' y='{:.0f}' class='{} note'>{}</text>",
                  across + (is_right ? 10 : -10), up + (is_above ? -11 : 20),
                  is_right ? "start" : "end", callout.label);
  }

  /// Keeps the series from hiding earlier ones, and returns whether it had to.
  bool make_way(Series& series) {
    constexpr double dot_width = 5, max_shift = 15;
    const bool is_line = series.style == Style::line;
    std::vector<Spot>& taken = is_line ? on_lines_ : on_dots_;
    const std::vector<Spot> earlier = taken;
    const auto is_taken = [&](Spot spot) {
      return std::ranges::any_of(earlier, [&](Spot other) {
        return std::hypot(spot[0] - other[0], spot[1] - other[1]) < (is_line ? 2 : dot_width - 1);
      });
    };
    std::size_t hiding = 0;
    for (DataPoint& point : series.data_points) {
      if (!covers(point)) continue;
      hiding += is_taken({x(point.x), y(point.y)}) ? 1 : 0;
      while (!is_line && point.shift < max_shift &&
             is_taken({x(point.x) + point.shift, y(point.y)}))
        point.shift += dot_width;
      taken.push_back({x(point.x) + point.shift, y(point.y)});
    }
    if (is_line && 2 * hiding > series.data_points.size()) series.style = Style::dashes;
    return !is_line && hiding > 0;
  }

 private:
  using Spot = std::array<double, 2>;

  [[nodiscard]] double x(double value) const {
    return std::lerp(left_, plot_right, across_.place(value));
  }
  [[nodiscard]] double y(double value) const {
    return std::lerp(plot_bottom, plot_top, up_.place(value));
  }
  [[nodiscard]] bool covers(const DataPoint& data_point) const {
    return across_.covers(data_point.x) && up_.covers(data_point.y);
  }
  [[nodiscard]] bool has_interval(const DataPoint& data_point) const {
    return across_.covers(data_point.x) && data_point.low <= data_point.high;
  }
  [[nodiscard]] Markup step_to(bool starts, double across, double up) const {
    return markup("{}{:.4g} {:.4g}", starts ? "M" : " ", x(across), y(up));
  }

  [[nodiscard]] Markup polyline(const std::vector<DataPoint>& data_points) const {
    Markup outline;
    bool is_broken = true;
    for (const DataPoint& data_point : data_points) {
      const bool starts = std::exchange(is_broken, !covers(data_point));
      if (!is_broken) outline += step_to(starts, data_point.x, data_point.y);
      // The step of no length shows a value that has no neighbour.
      if (!is_broken && starts) outline += step_to(false, data_point.x, data_point.y);
    }
    return outline;
  }

  [[nodiscard]] Markup band(const std::vector<DataPoint>& data_points) const {
    Markup outline;
    for (std::size_t first = 0, end = 0; first < data_points.size(); first = ++end) {
      for (; end < data_points.size() && has_interval(data_points[end]); ++end)
        outline += step_to(end == first, data_points[end].x, data_points[end].high);
      for (std::size_t i = end; i-- > first;)
        outline += step_to(false, data_points[i].x, data_points[i].low);
    }
    return outline;
  }

  [[nodiscard]] Markup whiskers(const std::vector<DataPoint>& data_points) const {
    Markup outline;
    for (const DataPoint& data_point : data_points) {
      if (!has_interval(data_point) || y(data_point.low) - y(data_point.high) < 1) continue;
      outline += markup("M{:.4g} {:.4g}V{:.4g}", x(data_point.x) + data_point.shift,
                        y(data_point.low), y(data_point.high));
    }
    return outline;
  }

  [[nodiscard]] Markup circles(const std::vector<DataPoint>& data_points, double radius) const {
    Markup outline;
    for (const DataPoint& data_point : data_points) {
      if (!covers(data_point)) continue;
      outline += markup("M{0:.4g} {1:.4g}a{2} {2} 0 1 0 .01 0z", x(data_point.x) + data_point.shift,
                        y(data_point.y) - radius, radius);
    }
    return outline;
  }

  [[nodiscard]] Markup bars(const std::vector<DataPoint>& data_points) const {
    Markup outline;
    const double width = 0.8 * (plot_right - left_) / static_cast<double>(data_points.size());
    for (const DataPoint& data_point : data_points) {
      if (!covers(data_point)) continue;
      outline += markup("M{0:.4g} {1}V{2:.4g}h{3:.3g}V{1}z", x(data_point.x) - width / 2,
                        plot_bottom, y(data_point.y), width);
    }
    return outline;
  }

  Axis across_, up_;
  double left_ = 32;
  std::vector<Spot> on_lines_, on_dots_;
};

Markup legend(const Chart& chart) {
  constexpr std::array swatches{"line", "line", "dashes", "band", "dots", "rings", "bars"};
  Markup entries;
  std::set<std::string> named{""};
  for (const Series& series : chart.series) {
    if (!series.has_values() || !named.insert(series.label).second) continue;
    entries +=
        markup("<li><i class='{} {}'></i>{}</li>",
               swatches.at(static_cast<std::size_t>(series.style)), series.colour, series.label);
  }
  return wrapped("<ul class='legend'>{}</ul>", entries);
}

}  // namespace

bool Series::has_values() const {
  return std::ranges::any_of(
      data_points, [](const DataPoint& data_point) { return std::isfinite(data_point.y); });
}

Markup figure(const std::string& title, const Markup& picture, const std::string& caption,
              bool is_wide) {
  return markup("<figure class='{}'><h3>{}</h3>{}{}</figure>\n", is_wide ? "wide" : "", title,
                picture, wrapped("<figcaption>{}</figcaption>", markup("{}", caption)));
}

Markup not_drawn(std::size_t count, std::size_t max_count) {
  if (count <= max_count) return {};
  return markup("<p class='aside wide'>{} not drawn.</p>",
                counted(count - max_count, "more such figure is", "more such figures are"));
}

Markup figure(Chart chart) {
  fit_units(chart);
  Plot plot(chart);
  Markup marks;
  bool has_moved = false;
  for (Series& series : chart.series) {
    if (series.gives_way) has_moved |= plot.make_way(series);
    marks += plot.draw(series);
  }
  if (marks.empty()) return {};
  if (has_moved) chart.caption += " Dots that would hide others are moved to the right.";
  for (const Chart::ReferenceLine& level : chart.reference_lines) marks += plot.draw(level);
  for (const Chart::Callout& callout : chart.callouts) marks += plot.draw(callout);
  return figure(
      chart.title,
      markup("<svg class='chart' viewBox='0 0 {} {}' role='img' aria-label='{}'>{}{}</svg>{}",
             chart_width, chart_height, chart.title, plot.frame(chart), marks,
             legend(chart) + chart.footer),
      chart.caption);
}

}  // namespace relsim::cli::html
