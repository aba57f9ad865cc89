#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "sim/input/csv/table.hpp"

namespace relsim {

/// Reads numbers from rows that look like those at the head of their table, many times faster
/// than a `csv::Table` does. It declines all that is unusual, and leaves the verdict to the table.
class PlainRows {
 public:
  /// Returns nothing unless it reads these columns of the head just as the table does.
  static std::optional<PlainRows> like(const csv::Table& head,
                                       const std::vector<const csv::Table::Column*>& columns);

  /// Appends each line's numbers to those of their columns. Returns false if it declines a line.
  bool read(std::string_view lines, const std::vector<std::vector<double>*>& numbers) const;

 private:
  struct Format {
    std::size_t index = 0;
    char decimal_mark = 0;  ///< There is none if the head has only whole numbers.
    double factor = 1;
    double divisor = 1;

    [[nodiscard]] std::optional<double> number_in(std::string_view cell) const;
  };

  bool read_line(std::string_view line, const std::vector<std::vector<double>*>& numbers) const;

  char separator_ = ',';
  std::vector<bool> is_in_use_;  ///< By column: whether it has a heading, or a cell in the head.
  std::vector<Format> formats_;
};

}  // namespace relsim
