#include <map>
#include <set>

#include "cli/report/html/chart.hpp"
#include "cli/report/html/scales.hpp"
#include "cli/report/html/sections.hpp"
#include "cli/report/numbers.hpp"

namespace relsim::cli::html {
namespace {

struct PlottedMeasure {
  double x;
  const MeasureResult* measure;
};

/// The measures that make one line of a chart.
struct Curve {
  std::string label;
  std::vector<PlottedMeasure> plotted_measures;
};

/// The lines of one chart.
struct CurveGroup {
  const MeasureResult* first;
  std::vector<Curve> curves;
  std::map<std::string, std::size_t> curve_of;
};

std::vector<CurveGroup> curve_groups_of(const ScenarioView& view, const std::string& abscissa) {
  std::vector<CurveGroup> groups;
  std::map<std::pair<std::string, bool>, std::size_t> group_of;
  for (const PointResult& point : view.result.points) {
    const std::string whole_place = view.place_of(point),
                      other_place = view.place_of(point, abscissa);
    for (const MeasureResult& measure : point.measures) {
      const double x = measure.at        ? *measure.at
                       : view.is_sweep() ? parameter_of(point, abscissa)
                                         : NAN;
      if (std::isnan(x)) continue;
      const auto [found, is_new] =
          group_of.try_emplace({measure.name, measure.at.has_value()}, groups.size());
      CurveGroup& group =
          is_new ? groups.emplace_back(CurveGroup{&measure}) : groups[found->second];
      const std::string& label = measure.at ? whole_place : other_place;
      if (group.curve_of.try_emplace(label, group.curves.size()).second)
        group.curves.push_back({label});
      group.curves[group.curve_of.at(label)].plotted_measures.push_back({x, &measure});
    }
  }
  return groups;
}

DataPoint estimate_point(const PlottedMeasure& plotted, bool is_flipped) {
  const auto& estimate = plotted.measure->estimate;
  if (!estimate) return {plotted.x};
  if (!is_flipped) return {plotted.x, estimate->value, estimate->low, estimate->high};
  if (const auto& rest = estimate->complement)
    return {plotted.x, rest->value, rest->interval.low, rest->interval.high};
  return {plotted.x, 1 - estimate->value, 1 - estimate->high, 1 - estimate->low};
}

DataPoint exact_point(const PlottedMeasure& plotted, bool is_flipped) {
  const auto& exact = plotted.measure->solution.exact;
  if (!exact) return {plotted.x};
  return {plotted.x, is_flipped ? exact->complement.value_or(1 - exact->value) : exact->value};
}

std::vector<double> best_values(const std::vector<Curve>& curves, bool is_flipped) {
  std::vector<double> values;
  for (const Curve& curve : curves) {
    for (const PlottedMeasure& plotted : curve.plotted_measures) {
      const double value =
          (plotted.measure->solution.exact ? exact_point : estimate_point)(plotted, is_flipped).y;
      if (std::isfinite(value)) values.push_back(value);
    }
  }
  return values;
}

/// Returns whether the chart is of 1 minus the measure: nines cannot be told apart otherwise.
bool choose_scale(Chart& chart, const std::vector<Curve>& curves, const MeasureResult& first) {
  const std::vector<double> rests = best_values(curves, true);
  const bool is_flipped = first.kind == MeasureKind::probability && !rests.empty() &&
                          std::ranges::max(rests) < (spans(rests, 100) && !first.at ? 0.2 : 1e-3);
  const std::vector<double> values = best_values(curves, is_flipped);
  if (values.empty()) return false;
  const auto [lowest, highest] = std::ranges::minmax(values);
  const bool is_small = first.kind == MeasureKind::probability && highest < 1e-3;
  if (spans(values, 100) && (first.at ? is_small : lowest > 0)) {
    chart.y_kind = Axis::Kind::log;
  } else if (lowest >= 0 && lowest < highest / 3) {
    chart.y_kind = Axis::Kind::from_zero;
  }
  return is_flipped;
}

void add_curve(Chart& chart, const Curve& curve, const std::string& colour, bool is_flipped,
               std::size_t max_drawn_points) {
  using enum Series::Style;
  Series estimates{dots, colour}, exacts{line, colour}, claims{dashes, "claim"};
  for (const PlottedMeasure& plotted : thinned(curve.plotted_measures, max_drawn_points)) {
    estimates.data_points.push_back(estimate_point(plotted, is_flipped));
    exacts.data_points.push_back(exact_point(plotted, is_flipped));
    const auto& claim = plotted.measure->claim;
    if (claim && claim->holds == false) claims.label = "claim, which fails";
    claims.data_points.push_back({plotted.x, !claim       ? NAN
                                             : is_flipped ? 1 - claim->value
                                                          : claim->value});
  }
  Series refuted{rings, "refuted"};
  for (const PlottedMeasure& plotted : curve.plotted_measures) {
    if (plotted.measure->verdict != Verdict::differs ||
        refuted.data_points.size() == max_drawn_points)
      continue;
    refuted.data_points.push_back(estimate_point(plotted, is_flipped));
  }
  estimates.gives_way = exacts.gives_way = true;
  (exacts.has_values() ? exacts : estimates).label = curve.label;
  chart.series.push_back({band, colour, "", estimates.data_points});
  // Where no exact line joins the estimates, a thin one does.
  const auto lacks_value = [](const DataPoint& point) { return std::isnan(point.y); };
  if (std::ranges::any_of(exacts.data_points, lacks_value))
    chart.series.push_back({thread, colour, "", estimates.data_points});
  // Where the dots are dense, the band alone shows their intervals.
  constexpr std::size_t max_whiskers = 12;
  if (estimates.data_points.size() > max_whiskers) {
    for (DataPoint& data_point : estimates.data_points) data_point = {data_point.x, data_point.y};
  }
  chart.series.push_back(std::move(exacts));
  // A claim that holds would only hide the exact line.
  if (!claims.label.empty()) chart.series.push_back(std::move(claims));
  chart.series.push_back(std::move(estimates));
  refuted.label = "differs from exact";
  chart.series.push_back(std::move(refuted));
}

/// With one curve the legend names the styles. With several it names the curves, and the caption
/// the styles.
void explain_marks(Chart& chart, const ScenarioView& view, std::size_t curves) {
  std::set<std::string> said;
  for (Series& series : chart.series) {
    const std::string meaning = series.style == Series::Style::line   ? "exact"
                                : series.style == Series::Style::dots ? "estimate"
                                : series.style == Series::Style::band ? view.interval_name()
                                                                      : "";
    if (!series.has_values() || meaning.empty() || !said.insert(meaning).second) continue;
    if (curves == 1) series.label = meaning;
  }
  if (curves == 1) return;
  if (said.contains("exact")) chart.caption = "Thick lines are exact. ";
  if (said.contains("estimate"))
    chart.caption += "Dots are estimates, each with its " + view.interval_name() + ". ";
  if (curves > series_colours)
    chart.caption += fmt::format("{} of {} lines are drawn.", series_colours, grouped(curves));
}

Markup family_figure(const ScenarioView& view, CurveGroup group, const std::string& abscissa,
                     const DisplayLimits& limits) {
  const MeasureResult& first = *group.first;
  const std::string& time_unit = view.result.time_unit;
  const std::size_t count = group.curves.size();
  std::vector<Curve> curves = thinned(std::move(group.curves), series_colours);
  for (Curve& curve : curves)
    std::ranges::stable_sort(curve.plotted_measures, {}, &PlottedMeasure::x);

  Chart chart{.title = first.name + (first.at ? " over time" : " against " + abscissa),
              .x_label = first.at ? "t" : abscissa,
              .x_unit = first.at ? time_unit : view.unit_of(abscissa),
              .y_unit = unit_text(first.kind, time_unit)};
  if (!first.at) {
    std::vector<double> xs;
    for (const PlottedMeasure& plotted : curves.front().plotted_measures) xs.push_back(plotted.x);
    chart.x_kind = kind_for_parameter(xs);
  }
  const bool is_flipped = choose_scale(chart, curves, first);
  chart.y_label = (is_flipped ? "1 − " : "") + first.name;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    add_curve(chart, curves[i], series_colour(i), is_flipped,
              std::max(limits.data_points / curves.size(), limits.data_points / 4));
  }
  explain_marks(chart, view, count);
  return figure(chart);
}

}  // namespace

Markup measure_figures(const ScenarioView& view, const DisplayLimits& limits) {
  const std::string abscissa = view.abscissa();
  std::vector<CurveGroup> groups = curve_groups_of(view, abscissa);
  Markup figures;
  for (std::size_t i = 0; i < std::min(groups.size(), limits.figures); ++i) {
    figures += family_figure(view, std::move(groups[i]), abscissa, limits);
  }
  if (groups.size() <= limits.figures) return figures;
  return figures +
         markup("<p class='aside wide'>{} not drawn.</p>",
                counted(groups.size() - limits.figures, "more measure is", "more measures are"));
}

}  // namespace relsim::cli::html
