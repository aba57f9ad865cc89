#pragma once

#include <string>
#include <vector>

#include "cli/report/json.hpp"
#include "sim/input/csv/source.hpp"

namespace relsim::cli {

/// A section that says how each column of a table was read; empty if there was no table.
std::string columns_text(const csv::ColumnReadings& columns, bool colour);
Json columns_json(const csv::ColumnReadings& columns);
std::vector<std::string> unused_columns(const csv::ColumnReadings& columns);

}  // namespace relsim::cli
