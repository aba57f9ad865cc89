#include "cli/report/outcome.hpp"

namespace relsim::cli {

const OutcomeTraits& traits_of(Outcome outcome) {
  // The rows are in the order of `Outcome`.
  static constexpr std::array<OutcomeTraits, outcome_count> traits{{
      {"error", "error", Tone::bad, "scenario has an error", "scenarios have errors",
       "The scenario has an error"},
      {"differs", "failure", Tone::bad, "estimate differs", "estimates differ"},
      {"claim fails", "failure", Tone::bad, "claim fails", "claims fail"},
      {"infeasible", "failure", Tone::bad, "search found no design", "searches found no design",
       "No design was found"},
      {"unfinished", "failure", Tone::warning, "scenario is unfinished", "scenarios are unfinished",
       "The run is unfinished"},
      {"inconclusive", "skipped", Tone::warning, "estimate is inconclusive",
       "estimates are inconclusive"},
      {"inconclusive", "skipped", Tone::warning, "search has no design yet",
       "searches have no design yet"},
      {"inconclusive", "skipped", Tone::warning, "claim is unchecked", "claims are unchecked"},
      {"doubtful", "skipped", Tone::warning, "estimate is doubtful", "estimates are doubtful"},
      {"ok", "", Tone::warning, "measure has no value", "measures have no value"},
      {"ok", "", Tone::good, "estimate agrees", "estimates agree"},
      {"ok", "", Tone::good, "claim holds", "claims hold"},
      {"ok", "", Tone::good, "design chosen", "designs chosen"},
      {"ok", "", Tone::faint, "value by structure alone", "values by structure alone"},
      {"ok", "", Tone::faint, "exact value alone", "exact values alone"},
      {"ok", "", Tone::faint, "estimate alone", "estimates alone"},
  }};
  return traits.at(static_cast<std::size_t>(outcome));
}

std::optional<Outcome> outcome_of(Status status) {
  if (status == Status::done) return std::nullopt;
  return status == Status::unfinished ? Outcome::unfinished : Outcome::error;
}

Outcome outcome_of(const SizingResult& sizing) {
  if (sizing.feasible) return Outcome::sized;
  // A search that the clock cut short has not shown that no design is feasible.
  return sizing.finished ? Outcome::infeasible : Outcome::search_undecided;
}

Outcome outcome_of(const ClaimResult& claim) {
  if (!claim.holds) return Outcome::claim_unchecked;
  return *claim.holds ? Outcome::claim_holds : Outcome::claim_fails;
}

bool is_structural(const Estimate& estimate) { return estimate.method == "structure"; }

Outcome outcome_of(const MeasureResult& measure) {
  if (measure.verdict == Verdict::differs) return Outcome::differs;
  if (measure.verdict == Verdict::inconclusive) return Outcome::inconclusive;
  if (!measure.estimate) return measure.solution.exact ? Outcome::exact_only : Outcome::no_value;
  if (!measure.estimate->doubt.empty()) return Outcome::doubtful;
  if (is_structural(*measure.estimate)) return Outcome::structural;
  return measure.verdict == Verdict::agrees ? Outcome::agrees : Outcome::estimate_only;
}

OutcomeCounts::OutcomeCounts(std::span<const ScenarioResult> results) {
  for (const ScenarioResult& result : results) {
    if (const auto outcome = outcome_of(result.status)) add(*outcome);
    for (const PointResult& point : result.points) {
      if (point.sizing) add(outcome_of(*point.sizing));
      for (const MeasureResult& measure : point.measures) {
        add(outcome_of(measure));
        if (measure.claim) add(outcome_of(*measure.claim));
      }
    }
  }
}

OutcomeCounts& OutcomeCounts::operator+=(const OutcomeCounts& more) {
  for (std::size_t i = 0; i < outcome_count; ++i) counts_[i] += more.counts_[i];
  return *this;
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
