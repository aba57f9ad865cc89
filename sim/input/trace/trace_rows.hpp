#pragma once

#include <vector>

#include "sim/base/digest.hpp"
#include "sim/input/csv/source.hpp"

namespace relsim {

/// The rows of a table of arrivals.
struct TraceRows {
  std::vector<double> times;  ///< They ascend, and there is at least one.
  std::vector<double> sizes;  ///< In bytes: one for each time, or none.
  csv::ColumnReadings columns;
  Digest digest;
};

/// Reads a table with a column `time`, and perhaps `size`. A row out of order is an InputError.
TraceRows read_trace_rows(csv::Source source);

/// The same for a file of any length, which is read piece by piece. `source.text` is not used. If
/// the file cannot be read, the error is reported at `named_at`.
TraceRows read_trace_rows(csv::Source source, const Place& named_at);

}  // namespace relsim
