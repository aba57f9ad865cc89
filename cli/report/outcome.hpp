#pragma once

#include <string_view>

#include "cli/report/table.hpp"
#include "sim/study/result.hpp"

namespace relsim::cli {

/// How a run, a search, a measure or a claim came out, as it is told to people. The gravest comes
/// first. Unlike a `Verdict`, it tells an independent agreement from a value that the structure
/// fixes, and a trusted estimate from a doubtful one.
enum class Outcome {
  error,
  differs,
  claim_fails,
  infeasible,
  unfinished,
  inconclusive,
  doubtful,
  no_value,
  agrees,
  claim_holds,
  sized,
  structural,
  exact_only,
  estimate_only,
};

Outcome outcome_of(const MeasureResult& measure);

/// Whether the value follows from the model's structure, so that nothing was simulated for it.
bool is_structural(const Estimate& estimate);

/// What stands under "verdict" in a table, for the outcome of a measure.
Cell verdict_cell(Outcome outcome);

}  // namespace relsim::cli
