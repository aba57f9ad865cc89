#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/base/error.hpp"
#include "sim/input/units.hpp"

namespace relsim::csv {

/// What the user says about a table, by flags or by keys beside `file`.
struct Choices {
  struct Column {
    std::string heading;  ///< As in the file, or the column's number from 1.
    std::string role;     ///< `ignore`, or a heading to read in its place, such as `time (days)`.
    Place place;
  };

  std::vector<Column> columns;
  std::optional<std::string> sheet;
  bool by_flags = false;  ///< Messages then offer flags, and otherwise keys.

  /// The flag or key that would give a column this role.
  [[nodiscard]] std::string spelt(const std::string& heading, const std::string& role) const;
};

/// The text of a table, and all that decides how it is read.
struct Source {
  std::string text;
  std::string file;
  TimeUnit time_unit;  ///< Results are in this unit, and so are numbers that have none.
  Choices choices;
};

/// How one column was read.
struct ColumnReading {
  std::string heading;
  std::string role;  ///< It is empty if the column is not used.
  std::string how;   ///< Such as "in d" or "`F` failed, `S` still working".

  /// Such as "time, in d" or "not used".
  [[nodiscard]] std::string text() const;
};
using ColumnReadings = std::vector<ColumnReading>;

/// One sentence on all the columns of a file.
std::string note_on(const std::string& file, const ColumnReadings& columns);

}  // namespace relsim::csv
