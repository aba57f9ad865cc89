#pragma once

#include <span>

#include "sim/study/result.hpp"

namespace relsim::cli {

enum ExitStatus : int {
  exit_all_well = 0,
  exit_disagreement = 1,
  exit_bad_input = 2,
  exit_unfinished = 3,
  exit_failure = 4,
};

/// Returns the gravest status that applies.
ExitStatus exit_status(std::span<const ScenarioResult> results);

}  // namespace relsim::cli
