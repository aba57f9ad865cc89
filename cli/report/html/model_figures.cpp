#include <algorithm>
#include <array>

#include "cli/report/html/chart.hpp"
#include "cli/report/html/grid.hpp"
#include "cli/report/html/layouts.hpp"
#include "cli/report/html/sections.hpp"
#include "cli/report/numbers.hpp"

namespace relsim::cli::html {
namespace {

/// A sweep is illustrated at its first point.
std::string at_first_point(const ScenarioView& view) {
  return view.is_sweep() ? " At " + view.place_of(view.result.points.front()) + "." : "";
}

Markup station_figure(const ScenarioView& view, const Stored& station) {
  const bool is_exact = station.at("method").text() == "exact";
  Series shares{Series::Style::bars, "c0"};
  std::vector<double> values;
  for (const Stored& state : station["states"].items()) {
    shares.data_points.push_back({state["items"].value(), state["value"].value(),
                                  state["low"].value(), state["high"].value()});
    values.push_back(shares.data_points.back().y);
  }
  const bool is_log = is_exact && station["capacity"] && spans(values, 1e4);
  Chart chart{.title = "Occupancy of " + station["station"].text(),
              .x_label = "items held",
              .y_label = "share of time",
              .x_kind = Axis::Kind::whole,
              .y_kind = is_log ? Axis::Kind::log : Axis::Kind::from_zero,
              .series = {shares},
              .caption = is_exact ? "Exact, in the long run."
                                  : "Simulated in a short run of its own, with the " +
                                        view.interval_name() + "."};
  if (const Stored capacity = station["capacity"])
    chart.caption += " It is full with " + counted(capacity.count(), "item.", "items.");
  if (shares.data_points.size() > 1 && shares.data_points[1].x - shares.data_points[0].x > 1) {
    chart.caption += " One level in " +
                     significant(shares.data_points[1].x - shares.data_points[0].x, 9) +
                     " is drawn.";
  }
  chart.caption += at_first_point(view);
  return figure(chart);
}

Markup number_cell(const Stored& number) {
  return number ? markup("{}", significant(number.value(), 3)) : Markup();
}

}  // namespace

Markup occupancy_figures(const ScenarioView& view, const DisplayLimits& limits) {
  const std::vector<Stored> stations = view.json["illustrations"]["occupancy"].items();
  Markup figures;
  for (std::size_t i = 0; i < std::min(stations.size(), limits.figures); ++i)
    figures += station_figure(view, stations[i]);
  return figures;
}

Markup importance_figure(const ScenarioView& view) {
  struct Weight {
    const char *key, *heading, *meaning;
  };
  constexpr std::array<Weight, 3> weights{
      {{"failure_share", "share of failures", "Which part brings the system down"},
       {"criticality", "criticality", "The chance that a part is why the system is down"},
       {"structural_weight", "structural weight", "How much a part matters by its place alone"}}};
  constexpr std::size_t max_parts = 12;
  const Stored importance = view.json["illustrations"]["importance"];
  const std::vector<Stored> parts = importance["parts"].items();
  if (parts.empty()) return {};
  const auto* weight = std::ranges::find_if(
      weights, [&](const Weight& each) { return parts[0][each.key].is_number(); });
  if (weight == weights.end()) return {};

  const double greatest = parts[0][weight->key].value();
  Grid grid({{"part", "name"}, {weight->heading, "meter"}, {"Birnbaum"}, {"down"}});
  const std::size_t shown = std::min(parts.size(), max_parts);
  for (std::size_t i = 0; i < shown; ++i) {
    const auto share = parts[i][weight->key].number();
    const double length = share && greatest > 0 ? std::clamp(*share / greatest, 0.0, 1.0) : 0;
    grid.add_row({breakable(parts[i]["name"].text()),
                  share ? markup("<i style='width:{:.1f}%'></i>{}%", 65 * length,
                                 significant(100 * *share, 3))
                        : Markup(),
                  number_cell(parts[i]["birnbaum"]), number_cell(parts[i]["down"])});
  }
  std::string caption = weight->meaning;
  if (weight != &weights.back()) {
    const Stored at = importance["at"];
    caption += at.is_number() ? " at " + significant(at.value(), 6) + " " + view.result.time_unit
                              : " in the long run";
  }
  caption += ". Exact.";
  if (importance["missing"])
    caption += " More cannot be said: " + importance["missing"].text() + ".";
  return figure("Importance of parts", grid.table(parts.size() - shown),
                caption + at_first_point(view));
}

Markup drawing_figures(const ScenarioView& view, const Layouts& layouts) {
  Markup figures;
  for (const Stored& drawing : view.json["illustrations"]["drawings"].items()) {
    const Layouts::Picture picture = layouts.of(drawing);
    const std::string& title = drawing["title"].text();
    if (picture.svg.empty()) {
      figures += markup("<p class='aside wide'>{}: {}.</p>", title, picture.missing);
    } else {
      constexpr double half_page = 520;
      figures +=
          figure(title, markup("<div class='drawing scroll'>{}</div>", picture.svg),
                 drawing["caption"].text() + at_first_point(view), picture.width > half_page);
    }
  }
  return figures;
}

}  // namespace relsim::cli::html
