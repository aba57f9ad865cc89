#pragma once

#include <array>
#include <optional>
#include <span>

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
  search_undecided,
  claim_unchecked,
  doubtful,
  no_value,
  agrees,
  claim_holds,
  sized,
  structural,
  exact_only,
  estimate_only,
};

inline constexpr std::size_t outcome_count = static_cast<std::size_t>(Outcome::estimate_only) + 1;

/// What each report makes of an outcome.
struct OutcomeTraits {
  const char* status;  ///< The word in the summary; "ok" if the outcome needs no attention.
  const char* junit;   ///< The element in its JUnit test case; empty if the case passes.
  Tone tone;
  const char* one;  ///< These two follow a count on the page.
  const char* many;
  const char* alone = nullptr;  ///< This stands in their place on the page of a single scenario.
};

const OutcomeTraits& traits_of(Outcome outcome);

/// A run that is done has no outcome of its own.
std::optional<Outcome> outcome_of(Status status);
Outcome outcome_of(const SizingResult& sizing);
Outcome outcome_of(const MeasureResult& measure);
Outcome outcome_of(const ClaimResult& claim);

/// How often each outcome occurs. The exit status, the summary and the page all count with this.
class OutcomeCounts {
 public:
  explicit OutcomeCounts(std::span<const ScenarioResult> results = {});
  OutcomeCounts& operator+=(const OutcomeCounts& more);

  std::size_t operator[](Outcome outcome) const {
    return counts_.at(static_cast<std::size_t>(outcome));
  }

 private:
  void add(Outcome outcome) { ++counts_.at(static_cast<std::size_t>(outcome)); }

  std::array<std::size_t, outcome_count> counts_{};
};

/// Whether the value follows from the model's structure, so that nothing was simulated for it.
bool is_structural(const Estimate& estimate);

/// What stands under "verdict" in a table, for the outcome of a measure.
Cell verdict_cell(Outcome outcome);

}  // namespace relsim::cli
