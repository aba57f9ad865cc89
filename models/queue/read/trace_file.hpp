#pragma once

#include <string>

#include "models/queue/trace.hpp"
#include "sim/input/units.hpp"

namespace relsim::queue {

/// Reads a table with a column `time`, and perhaps `size`. Rows out of order are an InputError.
Trace read_trace(std::string text, const std::string& file, const TimeUnit& unit);

}  // namespace relsim::queue
