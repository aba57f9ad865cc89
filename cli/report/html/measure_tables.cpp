#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "cli/report/html/grid.hpp"
#include "cli/report/html/sections.hpp"
#include "cli/report/html/verdicts.hpp"
#include "cli/report/numbers.hpp"
#include "cli/report/remarks.hpp"
#include "sim/study/compare.hpp"

namespace relsim::cli::html {
namespace {

struct MeasureRow {
  const PointResult* point;
  const MeasureResult* measure;
};

/// The interval beside a tick for the exact value. Each row has its own scale, on which the
/// intervals are equally long unless they lie far off.
Markup interval_picture(const MeasureResult& measure) {
  if (!measure.estimate || !measure.solution.exact || is_structural(*measure.estimate)) return {};
  const Estimate& estimate = *measure.estimate;
  const auto& rest = estimate.complement;
  const double gap = difference(estimate, *measure.solution.exact);
  const double below = rest ? rest->interval.high - rest->value : estimate.value - estimate.low;
  const double above = rest ? rest->value - rest->interval.low : estimate.high - estimate.value;
  const double half_width = (below + above) / 2;
  if (!std::isfinite(gap + half_width)) return {};
  const bool is_certain = half_width <= 0 && measure.verdict == Verdict::agrees;
  const double reach = std::max({2.5 * half_width, above + gap, below - gap});
  const auto x = [&](double offset) {
    return is_certain || reach <= 0 ? 60 : 60 + 55 * offset / reach;
  };
  return markup(
      "<svg class='interval {}' viewBox='0 0 120 18' aria-hidden='true'><path class='tick' d='M60 "
      "0v18'/>"
      "<path d='M{:.0f} 9H{:.0f}'/><circle cx='{:.0f}' cy='9' r='3'/></svg>",
      class_of(verdict_cell(outcome_of(measure)).tone), x(gap - below), x(gap + above), x(gap));
}

Markup value_cell(const std::string& value, const std::string& unit, const std::string& method) {
  return markup("{}{}{}", value, wrapped(" <span class='unit'>{}</span>", markup("{}", unit)),
                wrapped("<small>{}</small>", markup("{}", method)));
}

std::vector<Markup> measure_cells(const ScenarioView& view, const MeasureRow& row) {
  const MeasureResult& measure = *row.measure;
  const Outcome outcome = outcome_of(measure);
  const std::string unit = unit_text(measure.kind, view.result.time_unit);
  Markup estimate = view.sides == Sides::exact_only ? Markup() : markup("–");
  Markup exact = view.sides == Sides::simulated_only ? Markup() : markup("–");
  if (const auto& found = measure.estimate) {
    estimate = value_cell(estimate_text(measure.kind, *found), unit,
                          found->method == "plain" ? "" : found->method);
    if (!found->doubt.empty())
      estimate += markup("<small class='doubt'>In doubt: {}</small>", sentence(found->doubt));
  }
  if (const auto& found = measure.solution.exact) {
    exact = value_cell(value_text(measure.kind, *found), unit, "");
  }
  Markup claim = badge(claim_cell(measure.claim));
  if (measure.claim)
    claim +=
        markup(" <span class='unit'>{}</span>", value_text(measure.kind, {measure.claim->value}));
  Markup name = breakable(label_of(measure));
  if (measure.formula != measure.name)
    name += wrapped("<small>= {}</small>", markup("{}", measure.formula));
  for (const auto& [section, subject, text] : view.result.descriptions) {
    if (section == "measure" && subject == measure.name) name += markup("<small>{}</small>", text);
  }
  return {name,
          markup("{}", view.place_of(*row.point)),
          estimate,
          exact,
          interval_picture(measure),
          shows_verdict(outcome, view.sides) ? badge(verdict_cell(outcome)) : Markup(),
          claim};
}

Markup table_of_measures(const ScenarioView& view, std::vector<MeasureRow> rows,
                         std::size_t max_rows) {
  const std::size_t shown = std::min(rows.size(), max_rows);
  if (shown < rows.size()) {
    std::ranges::stable_sort(rows, {}, [](const MeasureRow& row) {
      return std::pair(!is_refuted(*row.measure), outcome_of(*row.measure) > Outcome::doubtful);
    });
  }
  Grid grid({{"measure", "name"},
             {"at"},
             {"estimate, " + view.interval_name()},
             {"exact"},
             {"interval against exact", "picture"},
             {"verdict"},
             {"claim"}});
  for (std::size_t i = 0; i < shown; ++i) grid.add_row(measure_cells(view, rows[i]));
  return wrapped("<div class='measures'>{}</div>", grid.table(rows.size() - shown));
}

/// Names each method once. Along a curve or a sweep it may change, and then the last one is named.
Markup exact_methods(const ScenarioView& view) {
  struct Method {
    std::string measure, text;
    bool changes = false;
  };
  std::vector<Method> found;
  std::map<std::string, std::size_t> index_of;
  for (const PointResult& point : view.result.points) {
    for (const MeasureResult& measure : point.measures) {
      const auto& exact = measure.solution.exact;
      if (!exact || measure.at == 0.0) continue;
      const auto [entry, is_new] =
          index_of.try_emplace(measure.name + (measure.at ? "(t)" : ""), found.size());
      Method& method =
          is_new ? found.emplace_back(Method{entry->first, exact->method}) : found[entry->second];
      method.changes |= std::exchange(method.text, exact->method) != exact->method;
    }
  }
  Remarks methods;
  for (const Method& each : found)
    methods.add(each.measure, each.text + (each.changes ? ", and others" : ""), Tone::faint);
  Markup lines;
  for (const Cell& line : methods.lines()) lines += markup("<div>{}</div>", sentence(line.text));
  return wrapped("<div class='methods'>{}</div>", facts(fact("exact by", lines)));
}

}  // namespace

Markup measure_tables(const ScenarioView& view, const DisplayLimits& limits) {
  std::vector<MeasureRow> single, charted;
  for (const PointResult& point : view.result.points) {
    for (const MeasureResult& measure : point.measures) {
      (view.is_sweep() || measure.at ? charted : single).push_back({&point, &measure});
    }
  }
  constexpr std::size_t max_open = 20;
  const bool is_open = single.empty() && charted.size() <= max_open;
  return table_of_measures(view, single, limits.rows) +
         folded(counted(charted.size(), "value", "values") +
                    (view.is_sweep() ? " of the sweep" : " on the curves"),
                table_of_measures(view, charted, limits.rows), is_open) +
         exact_methods(view);
}

}  // namespace relsim::cli::html
