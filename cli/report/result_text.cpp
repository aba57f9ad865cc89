#include "cli/report/result_text.hpp"

#include <sstream>

#include <fmt/format.h>

#include "cli/report/figures_text.hpp"
#include "cli/report/numbers.hpp"
#include "cli/report/remarks.hpp"
#include "cli/report/sizing_text.hpp"
#include "cli/report/spread_words.hpp"
#include "cli/report/sweep_text.hpp"
#include "sim/study/illustrations.hpp"

namespace relsim::cli {
namespace {

std::vector<Cell> row_of(const MeasureResult& measure, const ScenarioResult& result, Sides sides) {
  const auto& exact = measure.solution.exact;
  std::vector<Cell> row(7);
  row[0] = label_of(measure);
  if (sides != Sides::exact_only) {
    row[1].text = measure.estimate ? estimate_text(measure.kind, *measure.estimate) : "-";
  }
  if (sides != Sides::simulated_only) row[2].text = exact ? value_text(measure.kind, *exact) : "-";
  row[3] = unit_text(measure.kind, result.time_unit);
  if (shows_verdict(outcome_of(measure), sides)) row[4] = verdict_cell(outcome_of(measure));
  row[5] = claim_cell(measure.claim);
  if (exact) row[6] = {exact->method, Tone::faint};
  return row;
}

std::string effort_text(const PointResult& point, Sides sides) {
  if (sides == Sides::exact_only) return "solved in " + duration_text(point.seconds);
  return fmt::format("{} replication{}, {} events, seed {}, {}", grouped(point.replications),
                     point.replications == 1 ? "" : "s", grouped(point.events), point.seed,
                     duration_text(point.seconds));
}

std::string point_text(const PointResult& point, const ScenarioResult& result, Sides sides,
                       bool colour) {
  Table table({"measure", fmt::format("estimate ({:g}%)", 100 * result.confidence), "exact", "unit",
               "verdict", "claim", "exact method"});
  Remarks remarks;
  for (const MeasureResult& measure : point.measures) {
    table.add_row(row_of(measure, result, sides));
    remarks.add(measure, sides);
  }
  std::string text = table.text(colour) + "\n" + spread_text(result, colour);
  if (result.illustrations && result.illustrations->explanation.breakdown) {
    const std::string causes =
        top_causes_text(*result.illustrations->explanation.breakdown, result.time_unit, colour);
    if (!causes.empty() && !point.uncertain.empty())
      text += indented("With the uncertain parameters at their medians:", Tone::faint, colour);
    text += causes;
  }
  text += remarks.text(colour);
  for (const std::string& note : point.notes) text += indented(note, Tone::warning, colour);
  return text + indented(effort_text(point, sides), Tone::faint, colour);
}

}  // namespace

std::string result_text(const ScenarioResult& result, Sides sides, bool colour) {
  std::string text = fmt::format("{}  {}\n", styled(result.title, Tone::strong, colour),
                                 styled("(" + result.file + ")", Tone::faint, colour));
  std::istringstream description(result.description);
  for (std::string line; std::getline(description, line);)
    text += indented(line, Tone::faint, colour);
  if (!result.swept.empty()) {
    text += "\n" + sweep_text(result, sides, colour);
  } else {
    const PointResult& point = result.points.front();
    if (point.sizing) text += "\n" + sizing_text(point, result.time_unit, colour);
    text += "\n" + point_text(point, result, sides, colour);
  }
  if (result.status == Status::unfinished) {
    text += indented(result.interrupted
                         ? "Unfinished: it was interrupted."
                         : "Unfinished: the time budget ran out. Give it more with --max-time.",
                     Tone::warning, colour);
  }
  return text;
}

}  // namespace relsim::cli
