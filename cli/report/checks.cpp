#include "cli/report/checks.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "cli/report/numbers.hpp"
#include "cli/report/remarks.hpp"
#include "cli/report/sizing_text.hpp"
#include "sim/study/compare.hpp"

namespace relsim::cli {
namespace {

std::string values_found(const MeasureResult& measure) {
  std::vector<std::string> parts;
  const std::optional<Estimate>& estimate = measure.estimate;
  if (estimate) {
    parts.push_back((is_structural(*estimate) ? "by structure " : "simulated ") +
                    estimate_text(measure.kind, *estimate));
  }
  if (const auto& exact = measure.solution.exact)
    parts.push_back("exact " + value_text(measure.kind, *exact));
  const bool has_doubt = estimate && !estimate->doubt.empty();
  return fmt::format("{}{}", fmt::join(parts, ", "), has_doubt ? "; " + doubt_text(*estimate) : "");
}

std::string what_is_lacking(const ScenarioResult& result) {
  if (result.points.empty())
    return result.interrupted ? "interrupted, with no result" : "not reached";
  std::string text = result.interrupted ? "interrupted" : "out of time";
  if (result.points.size() > 1) {
    const auto done = std::ranges::count(result.points, true, &PointResult::finished);
    text += fmt::format(" with {} points finished", done);
  }
  double widest = 0;
  std::string widest_name;
  for (const PointResult& point : result.points) {
    if (point.sizing && !point.sizing->finished) return text + " in the search for a design";
    for (const MeasureResult& measure : point.measures) {
      if (point.finished) continue;
      const auto& estimate = measure.estimate;
      if (!estimate && (!measure.no_estimate.empty() || measure.solution.out_of_time)) {
        return text + "; " + label_of(measure) + " has no value yet";
      }
      if (!estimate || estimate->half_width() == 0) continue;
      const double reached = estimate->half_width() / scale_of(measure.kind, *estimate);
      if (reached <= widest) continue;
      widest = reached;
      widest_name = label_of(measure);
    }
  }
  if (widest_name.empty()) return text;
  if (widest >= 1) return text + "; " + widest_name + " has only a bound";
  return fmt::format("{}; {} has precision {}%", text, widest_name, significant(100 * widest, 2));
}

Check check_of_run(const ScenarioResult& result) {
  return {outcome_of(result.status), "run",
          result.status == Status::unfinished ? what_is_lacking(result) : result.message};
}

void add_checks(std::vector<Check>& checks, const MeasureResult& measure,
                const std::string& where) {
  const std::string subject = label_of(measure) + where;
  const std::string values = values_found(measure);
  checks.push_back({outcome_of(measure), subject, values});
  if (!measure.claim) return;
  checks.push_back({outcome_of(*measure.claim), "claim for " + subject,
                    "claimed " + value_text(measure.kind, {measure.claim->value}) +
                        (measure.claim->holds ? ", " + values : ", and no value to check it by")});
}

}  // namespace

std::string place_in_sweep(const PointResult& point, const ScenarioResult& result) {
  std::vector<std::string> values;
  for (const Parameter& each : point.parameters) {
    if (std::ranges::count(result.swept, each.name) == 0) continue;
    values.push_back(each.name + " = " + quantity_text(each.quantity, result.time_unit));
  }
  return values.empty() ? "" : fmt::format(" at {}", fmt::join(values, ", "));
}

std::vector<Check> checks_of(const ScenarioResult& result) {
  std::vector<Check> checks{check_of_run(result)};
  for (const PointResult& point : result.points) {
    const std::string where = place_in_sweep(point, result);
    if (const auto& sizing = point.sizing) {
      checks.push_back(
          {outcome_of(*sizing), "sizing" + where, answer_sentence(point, result.time_unit)});
    }
    for (const MeasureResult& measure : point.measures) add_checks(checks, measure, where);
  }
  return checks;
}

}  // namespace relsim::cli
