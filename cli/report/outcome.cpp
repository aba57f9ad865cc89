#include "cli/report/outcome.hpp"

namespace relsim::cli {

bool is_structural(const Estimate& estimate) { return estimate.method == "structure"; }

Outcome outcome_of(const MeasureResult& measure) {
  if (measure.verdict == Verdict::differs) return Outcome::differs;
  if (measure.verdict == Verdict::inconclusive) return Outcome::inconclusive;
  if (!measure.estimate) return measure.solution.exact ? Outcome::exact_only : Outcome::no_value;
  if (!measure.estimate->doubt.empty()) return Outcome::doubtful;
  if (is_structural(*measure.estimate)) return Outcome::structural;
  return measure.verdict == Verdict::agrees ? Outcome::agrees : Outcome::estimate_only;
}

Cell verdict_cell(Outcome outcome) {
  switch (outcome) {
    case Outcome::differs:
      return {"differs", Tone::bad};
    case Outcome::inconclusive:
      return {"inconclusive", Tone::warning};
    case Outcome::doubtful:
      return {"doubtful", Tone::warning};
    case Outcome::agrees:
      return {"agrees", Tone::good};
    case Outcome::structural:
      return {"by structure", Tone::faint};
    default:
      return {"unchecked", Tone::faint};
  }
}

}  // namespace relsim::cli
