#pragma once

#include <span>
#include <string>

#include "sim/study/result.hpp"

namespace relsim::cli {

/// A line for each scenario that needs attention, the gravest first, and then the counts.
std::string summary_text(std::span<const ScenarioResult> results, bool colour);

}  // namespace relsim::cli
