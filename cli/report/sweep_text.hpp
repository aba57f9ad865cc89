#pragma once

#include <string>

#include "sim/study/evaluate.hpp"

namespace relsim::cli {

/// A table with a row for each point, and one more for each curve.
std::string sweep_text(const ScenarioResult& result, Sides sides, bool colour);

}  // namespace relsim::cli
