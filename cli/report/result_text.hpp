#pragma once

#include <string>

#include "sim/study/evaluate.hpp"

namespace relsim::cli {

/// A scenario's result for the terminal.
std::string result_text(const ScenarioResult& result, Sides sides, bool colour);

}  // namespace relsim::cli
