#include "models/queue/read/trace_file.hpp"

#include <utility>

#include "sim/input/csv/table.hpp"

namespace relsim::queue {

Trace read_trace(std::string text, const std::string& file, const TimeUnit& unit) {
  using Content = csv::Wanted::Content;
  const csv::Table table(std::move(text), file,
                         {{"time", Content::time}, {"size", Content::number}}, unit);
  const csv::Table::Column& time_column = table["time"];
  const csv::Table::Column* const size_column = table.find("size");
  if (table.rows() == 0) table.fail_at_header("the trace has no arrival; add a row");
  std::vector<double> times;
  std::vector<double> sizes;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    times.push_back(table.number(row, time_column));
    if (row > 0 && times[row] < times[row - 1]) {
      table.fail(row, time_column, "this is earlier than the row before; sort the rows by time");
    }
    if (size_column != nullptr) sizes.push_back(table.number(row, *size_column, Sign::positive));
  }
  return {std::move(times), std::move(sizes)};
}

}  // namespace relsim::queue
