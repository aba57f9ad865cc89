#include "cli/exit_status.hpp"

#include <algorithm>

namespace relsim::cli {

bool has_disagreement(const ScenarioResult& result) {
  for (const PointResult& point : result.points) {
    // A search that the clock cut short has not shown that no design is feasible.
    if (point.sizing && !point.sizing->feasible && point.sizing->finished) return true;
    for (const MeasureResult& measure : point.measures) {
      if (measure.verdict == Verdict::differs) return true;
      if (measure.claim && measure.claim->holds == false) return true;
    }
  }
  return false;
}

ExitStatus exit_status(std::span<const ScenarioResult> results) {
  const auto any_is = [&](Status status) {
    return std::any_of(results.begin(), results.end(),
                       [&](const ScenarioResult& result) { return result.status == status; });
  };
  if (any_is(Status::failed)) return exit_failure;
  if (any_is(Status::bad_input)) return exit_bad_input;
  if (std::any_of(results.begin(), results.end(), has_disagreement)) return exit_disagreement;
  return any_is(Status::unfinished) ? exit_unfinished : exit_all_well;
}

}  // namespace relsim::cli
