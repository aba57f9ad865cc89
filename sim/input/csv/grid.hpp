#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "sim/base/error.hpp"

namespace relsim::csv {

/// Text cut into rows and cells, as RFC 4180 has it. Rows with nothing in them are left out.
class Grid {
 public:
  Grid() = default;
  /// `text` must outlive this.
  Grid(std::string_view text, char separator, Place file,
       std::size_t max_rows = std::numeric_limits<std::size_t>::max());

  [[nodiscard]] char separator() const { return separator_; }
  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  [[nodiscard]] std::size_t width(std::size_t row) const { return rows_[row].width; }
  /// Without its quotes and the space around it; empty beyond the end of the row.
  [[nodiscard]] std::string cell(std::size_t row, std::size_t column) const;

  /// Returns the row's number as a spreadsheet shows it.
  [[nodiscard]] int row_number(std::size_t row) const { return rows_[row].number; }
  [[nodiscard]] Place place(std::size_t row, std::size_t column) const;

 private:
  struct Cell {
    std::uint32_t begin, end;
    bool quoted;
  };
  struct Row {
    std::uint32_t begin, first_cell, width;
    int line, number;
  };

  /// Adds the cell that starts at `at`, and returns where the text goes on after it.
  std::size_t read_cell(std::size_t at, const Row& row);

  std::string_view text_;
  char separator_ = ',';
  Place file_;
  std::vector<Cell> cells_;
  std::vector<Row> rows_;
};

}  // namespace relsim::csv
