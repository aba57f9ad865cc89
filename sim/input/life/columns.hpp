#pragma once

#include <vector>

#include "sim/input/csv/table.hpp"

namespace relsim::life {

/// The columns of life records.
const std::vector<csv::Wanted>& wanted_columns();

/// What may not stand in the other columns. With no status, more of them could be one.
csv::Concerns concerns(bool has_status);

/// Refuses a column of times that its heading or its cells show to be something else.
void check_times(const csv::Table& table, const csv::Table::Column& time);

}  // namespace relsim::life
