#pragma once

#include <memory>

#include "sim/input/csv/table.hpp"

namespace relsim {

/// A table whose columns `time` and `size` have their roles and units. It refuses other columns
/// that may change the answer, unless it only goes on from a head that has been through that.
std::unique_ptr<csv::Table> trace_table(csv::Source source, bool is_head);

}  // namespace relsim
