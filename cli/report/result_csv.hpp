#pragma once

#include <span>
#include <string>

#include "sim/study/result.hpp"

namespace relsim::cli {

/// One row for each measure of each point, with a column for each parameter of any scenario.
std::string result_csv(std::span<const ScenarioResult> results);

}  // namespace relsim::cli
