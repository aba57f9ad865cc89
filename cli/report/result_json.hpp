#pragma once

#include <span>
#include <string>

#include "sim/study/result.hpp"

namespace relsim::cli {

inline constexpr int result_format = 1;

std::string result_json(std::span<const ScenarioResult> results);

}  // namespace relsim::cli
