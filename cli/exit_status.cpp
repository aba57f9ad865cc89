#include "cli/exit_status.hpp"

#include <algorithm>

#include "cli/report/outcome.hpp"

namespace relsim::cli {

ExitStatus exit_status(std::span<const ScenarioResult> results) {
  const auto any_is = [&](Status status) {
    return std::any_of(results.begin(), results.end(),
                       [&](const ScenarioResult& result) { return result.status == status; });
  };
  if (any_is(Status::failed)) return exit_failure;
  if (any_is(Status::bad_input)) return exit_bad_input;
  const OutcomeCounts counts(results);
  if (counts[Outcome::differs] + counts[Outcome::claim_fails] + counts[Outcome::infeasible] > 0)
    return exit_disagreement;
  return any_is(Status::unfinished) ? exit_unfinished : exit_all_well;
}

}  // namespace relsim::cli
