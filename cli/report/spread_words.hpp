#pragma once

#include <string>

#include "sim/study/result.hpp"

/// The wording of how measures vary with uncertain parameters.
namespace relsim::cli {

/// Writes the 5%, 50% or 95% point, by its `index` from 0 to 2. The measure must have a spread.
std::string spread_point_text(const MeasureResult& measure, std::size_t index,
                              const std::string& time_unit);

/// Returns "raises it", "lowers it", or "moves it both ways".
std::string direction_of(const Spread::Driver& driver);

/// The table for the terminal; it is empty if no parameter is uncertain.
std::string spread_text(const ScenarioResult& result, bool colour);

}  // namespace relsim::cli
