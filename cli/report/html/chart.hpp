#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "cli/report/html/axis.hpp"
#include "cli/report/html/markup.hpp"

namespace relsim::cli::html {

/// What is NaN is left out.
struct Spot {
  double x = NAN, y = NAN;
  double low = NAN, high = NAN;
};

struct Series {
  enum class Mark {
    line,
    dashes,
    band,  ///< Its intervals, shaded.
    dots,  ///< With whiskers for intervals, as have the next two.
    rings,
    bars,
  };

  Mark mark;
  std::string colour;  ///< A class of the style sheet.
  std::string label;   ///< For the legend; may be empty.
  std::vector<Spot> spots;
  bool sets_scale = true;  ///< If not, it is cut off where the others end.

  [[nodiscard]] bool has_values() const;
};

struct Chart {
  struct Level {
    double y;
    std::string label;
  };
  struct Callout {
    Spot spot;
    std::string label;
    bool curve_rises = false;
  };

  std::string title;
  std::string x_label, y_label;
  Axis::Kind x_kind = Axis::Kind::linear, y_kind = Axis::Kind::linear;
  std::vector<Series> series;
  std::vector<Level> levels;
  std::vector<Callout> callouts;
  std::string caption;
};

/// How many series can be told apart by `series_colour`.
inline constexpr std::size_t series_colours = 8;
inline std::string series_colour(std::size_t index) {
  return "c" + std::to_string(index % series_colours);
}

/// "label (unit)", or the label alone.
inline std::string with_unit(const std::string& label, const std::string& unit) {
  return unit.empty() ? label : label + " (" + unit + ")";
}

/// The frame that all pictures share.
Markup figure(const std::string& title, const Markup& picture, const std::string& caption,
              bool is_wide = false);

/// A figure in inline SVG; nothing if no spot can be shown.
Markup figure(const Chart& chart);

}  // namespace relsim::cli::html
