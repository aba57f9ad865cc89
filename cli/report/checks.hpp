#pragma once

#include <string>
#include <vector>

#include "cli/report/outcome.hpp"
#include "sim/study/result.hpp"

namespace relsim::cli {

/// One thing that a scenario asked for, and how it came out, in words.
struct Check {
  std::optional<Outcome> outcome;  ///< A run that is done has none.
  std::string subject;             ///< Examples are "availability at m = 3", "sizing" and "run".
  std::string detail;

  /// Returns its word in the summary, such as "claim fails" or "ok".
  [[nodiscard]] std::string_view status() const {
    return outcome ? traits_of(*outcome).status : "ok";
  }
};

/// Names a point of a sweep, as in " at m = 3". Outside a sweep it returns nothing.
std::string place_in_sweep(const PointResult& point, const ScenarioResult& result);

/// Returns a check for the run, one for each search, one for each measure and one for each claim.
std::vector<Check> checks_of(const ScenarioResult& result);

}  // namespace relsim::cli
