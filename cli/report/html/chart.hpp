#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "cli/report/html/axis.hpp"
#include "cli/report/html/markup.hpp"

namespace relsim::cli::html {

/// What is NaN is left out.
struct DataPoint {
  double x = NAN, y = NAN;
  double low = NAN, high = NAN;
  double shift = 0;  ///< How far to the right its dot is drawn, in pixels.
};

struct Series {
  enum class Style {
    line,
    thread,  ///< A thin line that only joins dots.
    dashes,
    band,  ///< The intervals are shaded.
    dots,  ///< This style and the next two draw intervals as whiskers.
    rings,
    bars,
  };

  Style style;
  std::string colour;  ///< A class of the style sheet.
  std::string label;   ///< The legend shows it, unless it is empty.
  std::vector<DataPoint> data_points;
  bool sets_scale = true;  ///< A series that does not is cut off where the others end.
  /// Where it would hide an earlier such series, its dots move aside and its line is dashed.
  bool gives_way = false;

  [[nodiscard]] bool has_values() const;
};

struct Chart {
  struct ReferenceLine {
    double y;
    std::string label;
  };
  struct Callout {
    DataPoint data_point;
    std::string label;
    bool curve_rises = false;
    bool has_ring = true;
  };

  std::string title;
  std::string x_label, y_label;
  Axis::Kind x_kind = Axis::Kind::linear, y_kind = Axis::Kind::linear;
  std::vector<Series> series;
  std::vector<ReferenceLine> reference_lines;
  std::vector<Callout> callouts;
  std::string caption;
  /// The units of the values. The labels gain them, or others that fit better.
  std::string x_unit, y_unit;
  Markup footer;  ///< It stands under the legend.
};

/// How many series can be told apart by `series_colour`.
inline constexpr std::size_t series_colours = 8;
inline std::string series_colour(std::size_t index) {
  return "c" + std::to_string(index % series_colours);
}

/// Returns "label (unit)", or the label alone if there is no unit.
inline std::string with_unit(const std::string& label, const std::string& unit) {
  return unit.empty() ? label : label + " (" + unit + ")";
}

/// The frame that all pictures share.
Markup figure(const std::string& title, const Markup& picture, const std::string& caption,
              bool is_wide = false);

/// A figure in inline SVG; nothing if no point can be shown.
Markup figure(Chart chart);

/// Says how many of `count` figures are left out, if more than `max_count` are wanted.
Markup not_drawn(std::size_t count, std::size_t max_count);

}  // namespace relsim::cli::html
