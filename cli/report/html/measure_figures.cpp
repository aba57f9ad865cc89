#include <map>
#include <set>

#include "cli/report/html/chart.hpp"
#include "cli/report/html/scales.hpp"
#include "cli/report/html/sections.hpp"
#include "cli/report/numbers.hpp"

namespace relsim::cli::html {
namespace {

struct Reading {
  double x;
  const MeasureResult* measure;
};

/// The readings of one line.
struct Trace {
  std::string label;
  std::vector<Reading> readings;
};

/// The lines of one chart.
struct Family {
  const MeasureResult* first;
  std::vector<Trace> traces;
  std::map<std::string, std::size_t> trace_of;
};

std::vector<Family> families_of(const ScenarioView& view, const std::string& abscissa) {
  std::vector<Family> families;
  std::map<std::pair<std::string, bool>, std::size_t> family_of;
  for (const PointResult& point : view.result.points) {
    const std::string whole_place = view.place_of(point),
                      other_place = view.place_of(point, abscissa);
    for (const MeasureResult& measure : point.measures) {
      const double x = measure.at        ? *measure.at
                       : view.is_sweep() ? parameter_of(point, abscissa)
                                         : NAN;
      if (std::isnan(x)) continue;
      const auto [found, is_new] =
          family_of.try_emplace({measure.name, measure.at.has_value()}, families.size());
      Family& family = is_new ? families.emplace_back(Family{&measure}) : families[found->second];
      const std::string& label = measure.at ? whole_place : other_place;
      if (family.trace_of.try_emplace(label, family.traces.size()).second)
        family.traces.push_back({label});
      family.traces[family.trace_of.at(label)].readings.push_back({x, &measure});
    }
  }
  return families;
}

Spot estimate_spot(const Reading& reading, bool is_flipped) {
  const auto& estimate = reading.measure->estimate;
  if (!estimate) return {reading.x};
  if (!is_flipped) return {reading.x, estimate->value, estimate->low, estimate->high};
  if (const auto& rest = estimate->complement)
    return {reading.x, rest->value, rest->interval.low, rest->interval.high};
  return {reading.x, 1 - estimate->value, 1 - estimate->high, 1 - estimate->low};
}

Spot exact_spot(const Reading& reading, bool is_flipped) {
  const auto& exact = reading.measure->solution.exact;
  if (!exact) return {reading.x};
  return {reading.x, is_flipped ? exact->complement.value_or(1 - exact->value) : exact->value};
}

std::vector<double> best_values(const std::vector<Trace>& traces, bool is_flipped) {
  std::vector<double> values;
  for (const Trace& trace : traces) {
    for (const Reading& reading : trace.readings) {
      const double value =
          (reading.measure->solution.exact ? exact_spot : estimate_spot)(reading, is_flipped).y;
      if (std::isfinite(value)) values.push_back(value);
    }
  }
  return values;
}

/// Returns whether the chart is of 1 minus the measure: nines cannot be told apart otherwise.
bool choose_scale(Chart& chart, const std::vector<Trace>& traces, const MeasureResult& first) {
  const std::vector<double> rests = best_values(traces, true);
  const bool is_flipped = first.kind == MeasureKind::probability && !rests.empty() &&
                          std::ranges::max(rests) < (spans(rests, 100) && !first.at ? 0.2 : 1e-3);
  const std::vector<double> values = best_values(traces, is_flipped);
  if (values.empty()) return false;
  const auto [least, most] = std::ranges::minmax(values);
  const bool is_small = first.kind == MeasureKind::probability && most < 1e-3;
  if (spans(values, 100) && (first.at ? is_small : least > 0)) {
    chart.y_kind = Axis::Kind::log;
  } else if (least >= 0 && least < most / 3) {
    chart.y_kind = Axis::Kind::from_zero;
  }
  return is_flipped;
}

void add_trace(Chart& chart, const Trace& trace, const std::string& colour, bool is_flipped,
               std::size_t most_spots) {
  using enum Series::Mark;
  Series estimates{dots, colour}, exacts{line, colour}, claims{dashes, "claim"};
  for (const Reading& reading : thinned(trace.readings, most_spots)) {
    estimates.spots.push_back(estimate_spot(reading, is_flipped));
    exacts.spots.push_back(exact_spot(reading, is_flipped));
    const auto& claim = reading.measure->claim;
    if (claim && claim->holds == false) claims.label = "claim, which fails";
    claims.spots.push_back({reading.x, !claim       ? NAN
                                       : is_flipped ? 1 - claim->value
                                                    : claim->value});
  }
  Series refuted{rings, "refuted"};
  for (const Reading& reading : trace.readings) {
    if (reading.measure->verdict != Verdict::differs || refuted.spots.size() == most_spots)
      continue;
    refuted.spots.push_back(estimate_spot(reading, is_flipped));
  }
  (exacts.has_values() ? exacts : estimates).label = trace.label;
  chart.series.push_back({band, colour, "", estimates.spots});
  // Where the dots are dense, the band alone shows their intervals.
  constexpr std::size_t most_whiskers = 12;
  if (estimates.spots.size() > most_whiskers) {
    for (Spot& spot : estimates.spots) spot = {spot.x, spot.y};
  }
  chart.series.push_back(std::move(exacts));
  // A claim that holds would only hide the exact line.
  if (!claims.label.empty()) chart.series.push_back(std::move(claims));
  chart.series.push_back(std::move(estimates));
  refuted.label = "differs from exact";
  chart.series.push_back(std::move(refuted));
}

/// With one trace the legend names the marks. With several it names the traces, and the caption the
/// marks.
void explain_marks(Chart& chart, const ScenarioView& view, std::size_t traces) {
  std::set<std::string> said;
  for (Series& series : chart.series) {
    const std::string meaning = series.mark == Series::Mark::line   ? "exact"
                                : series.mark == Series::Mark::dots ? "estimate"
                                : series.mark == Series::Mark::band ? view.interval_name()
                                                                    : "";
    if (!series.has_values() || meaning.empty() || !said.insert(meaning).second) continue;
    if (traces == 1) series.label = meaning;
  }
  if (traces == 1) return;
  if (said.contains("exact")) chart.caption = "Lines are exact. ";
  if (said.contains("estimate"))
    chart.caption += "Dots are estimates, each with its " + view.interval_name() + ". ";
  if (traces > series_colours)
    chart.caption += fmt::format("{} of {} lines are drawn.", series_colours, grouped(traces));
}

Markup family_figure(const ScenarioView& view, Family family, const std::string& abscissa,
                     const Room& room) {
  const MeasureResult& first = *family.first;
  const std::string& time_unit = view.result.time_unit;
  const std::size_t count = family.traces.size();
  std::vector<Trace> traces = thinned(std::move(family.traces), series_colours);
  for (Trace& trace : traces) std::ranges::stable_sort(trace.readings, {}, &Reading::x);

  Chart chart{.title = first.name + (first.at ? " over time" : " against " + abscissa),
              .x_label = first.at ? with_unit("t", time_unit)
                                  : with_unit(abscissa, view.unit_of(abscissa))};
  if (!first.at) {
    std::vector<double> xs;
    for (const Reading& reading : traces.front().readings) xs.push_back(reading.x);
    chart.x_kind = kind_for_parameter(xs);
  }
  const bool is_flipped = choose_scale(chart, traces, first);
  chart.y_label =
      with_unit((is_flipped ? "1 − " : "") + first.name, unit_text(first.kind, time_unit));
  for (std::size_t i = 0; i < traces.size(); ++i) {
    add_trace(chart, traces[i], series_colour(i), is_flipped,
              std::max(room.spots / traces.size(), room.spots / 4));
  }
  explain_marks(chart, view, count);
  return figure(chart);
}

}  // namespace

Markup measure_figures(const ScenarioView& view, const Room& room) {
  const std::string abscissa = view.abscissa();
  std::vector<Family> families = families_of(view, abscissa);
  Markup figures;
  for (std::size_t i = 0; i < std::min(families.size(), room.figures); ++i) {
    figures += family_figure(view, std::move(families[i]), abscissa, room);
  }
  if (families.size() <= room.figures) return figures;
  return figures +
         markup("<p class='aside wide'>{} not drawn.</p>",
                counted(families.size() - room.figures, "more measure is", "more measures are"));
}

}  // namespace relsim::cli::html
