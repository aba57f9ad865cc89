#pragma once

#include <string>
#include <vector>

#include "sim/study/result.hpp"

namespace relsim::cli {

/// How one thing that a scenario asked for came out.
struct Check {
  /// The gravest first.
  enum class Kind {
    error,
    differs,
    claim_fails,
    infeasible,
    unfinished,
    inconclusive,
    doubtful,
    sound
  };

  Kind kind = Kind::sound;
  std::string subject;  ///< "availability at m = 3", "sizing", "run".
  std::string detail;
};

/// "error", "claim fails"...
std::string name_of(Check::Kind kind);

/// " at m = 3", or nothing outside a sweep.
std::string place_in_sweep(const PointResult& point, const ScenarioResult& result);

/// One for the run, one for each search, one for each measure and one for each claim.
std::vector<Check> checks_of(const ScenarioResult& result);

}  // namespace relsim::cli
