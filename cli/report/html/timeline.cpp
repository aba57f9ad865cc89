#include "cli/report/html/timeline.hpp"

#include <algorithm>
#include <set>

#include "cli/report/display_unit.hpp"
#include "cli/report/html/chart.hpp"

namespace relsim::cli::html {
namespace {

/// By `Timeline::State`.
constexpr std::array state_colours{"refuted", "c4", "c3", "c1", "c0", "c2", "c7"};
constexpr std::array state_legends{"system down",        "not yet detected", "waiting for a spare",
                                   "waiting for a crew", "in repair",        "planned work",
                                   "never repaired"};

constexpr double lane_width = 1000;

Markup lane_picture(const Timeline::Lane& lane, double length, const Markup& grid) {
  // A spell of minutes within a year must still be seen.
  constexpr double min_width = 1.5;
  std::array<Markup, state_colours.size()> outlines;
  for (const auto& [from, to, state] : lane.spells) {
    const double left = std::clamp(from / length, 0.0, 1.0) * (lane_width - min_width);
    const double width =
        std::clamp((to - from) / length * lane_width, min_width, lane_width - left);
    outlines.at(static_cast<std::size_t>(state)) +=
        markup("M{0:.1f} 3h{1:.1f}v14h-{1:.1f}z", left, width);
  }
  Markup marks = grid;
  for (std::size_t state = 0; state < outlines.size(); ++state) {
    if (outlines.at(state).empty()) continue;
    marks += markup("<path class='{}' d='{}'/>", state_colours.at(state), outlines.at(state));
  }
  return markup(
      "<span>{}</span><svg viewBox='0 0 {} 20' preserveAspectRatio='none' role='img'>{}</svg>",
      breakable(lane.name), lane_width, marks);
}

}  // namespace

std::string colour_of_wait(const std::string& name) {
  for (std::size_t state = 1; state < Timeline::state_names.size(); ++state) {
    const bool is_planned = name.starts_with("planned");
    const std::string_view word = Timeline::state_names.at(state);
    if (is_planned ? word == "planned" : name.find(word) != std::string::npos)
      return state_colours.at(state);
  }
  return state_colours.back();
}

Markup timeline_figure(const Timeline& timeline, const std::string& time_unit) {
  if (timeline.lanes.empty() || !(timeline.length > 0)) return {};
  DisplayUnit unit = fitting_unit(timeline.length, time_unit);
  // One year reads better in days than in tenths.
  if (timeline.length < 2 * unit.size) unit = fitting_unit(timeline.length / 2.01, time_unit);
  const Axis axis(Axis::Kind::from_zero, {timeline.length / unit.size}, false);
  Markup lines, labels, lanes, legend;
  for (const auto& [value, label] : axis.ticks()) {
    lines += markup("M{:.1f} 0v20", lane_width * axis.place(value));
    labels += markup("<b style='left:{:.1f}%'>{}</b>", 100 * axis.place(value), label);
  }
  std::set<std::size_t> states;
  for (const Timeline::Lane& lane : timeline.lanes) {
    lanes += lane_picture(lane, timeline.length, markup("<path class='grid' d='{}'/>", lines));
    for (const Timeline::Spell& spell : lane.spells)
      states.insert(static_cast<std::size_t>(spell.state));
  }
  for (const std::size_t state : states) {
    legend += markup("<li><i class='bars {}'></i>{}</li>", state_colours.at(state),
                     state_legends.at(state));
  }
  std::string caption =
      "One replication from the start. Short spells are drawn wider than they are.";
  if (timeline.lanes.front().spells.empty()) caption += " The system stayed up in this one.";
  if (timeline.left_out > 0)
    caption += " " + counted(timeline.left_out, "more unit is", "more units are") + " not drawn.";
  return figure("Timeline",
                markup("<div class='timeline'>{}<span class='unit'>{}</span><div>{}</div></div>"
                       "<ul class='legend'>{}</ul>",
                       lanes, with_unit("t", unit.name), labels, legend),
                caption, true);
}

}  // namespace relsim::cli::html
