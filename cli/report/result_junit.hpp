#pragma once

#include <span>
#include <string>

#include "sim/study/result.hpp"

namespace relsim::cli {

/// JUnit XML with a suite for each scenario and a case for each check. It has a failure or an error
/// just when the exit status is not 0.
std::string result_junit(std::span<const ScenarioResult> results);

}  // namespace relsim::cli
