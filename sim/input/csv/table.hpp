#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/input/csv/grid.hpp"
#include "sim/input/csv/header.hpp"
#include "sim/input/csv/numeral.hpp"
#include "sim/input/csv/spelling.hpp"
#include "sim/input/field.hpp"

namespace relsim::csv {

/// A table as a spreadsheet saves it. Each reading either returns a value of the asked kind, or
/// throws an InputError that names the row, the column and the cause. Rows count from 0, below
/// the header.
class Table {
 public:
  struct Column {
    std::size_t index;
    std::string heading;
    std::string name;  ///< It is empty unless this is one of the wanted columns.
    Wanted::Content content = Wanted::Content::text;
    std::optional<Unit> unit;
    bool may_group_by_points = false;
  };
  /// Whether a file of bare values, one to a line, counts as the first wanted column.
  enum class BareList { refused, accepted };

  Table(std::string text, const std::string& file, const std::vector<Wanted>& wanted,
        TimeUnit time_unit = {}, BareList bare_list = BareList::refused);
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;

  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  /// Returns null if the file lacks this wanted column.
  [[nodiscard]] const Column* find(std::string_view name) const;
  /// A wanted column that must be there.
  [[nodiscard]] const Column& operator[](std::string_view name) const;
  /// The headings of the columns that nobody wanted.
  [[nodiscard]] std::vector<std::string> other_headings() const;

  [[nodiscard]] std::string cell(std::size_t row, const Column& column) const;
  /// Whether the column is there, and has something in this row.
  [[nodiscard]] bool has(std::size_t row, const Column* column) const {
    return column != nullptr && !cell(row, *column).empty();
  }
  /// The cell, which must not be empty, with each run of space as one blank.
  [[nodiscard]] std::string name(std::size_t row, const Column& column) const;
  /// Times and rates are converted to the table's time unit. None may be negative.
  [[nodiscard]] double number(std::size_t row, const Column& column,
                              Sign sign = Sign::not_negative) const;
  [[nodiscard]] std::int64_t integer(std::size_t row, const Column& column, std::int64_t least,
                                     std::int64_t most) const;

  [[nodiscard]] int row_number(std::size_t row) const { return grid_.row_number(rows_[row]); }
  [[nodiscard]] Place place(std::size_t row, const Column& column) const {
    return grid_.place(rows_[row], column.index);
  }
  [[noreturn]] void fail(std::size_t row, const Column& column, const std::string& cause) const {
    fail_at(rows_[row], column.index, cause);
  }
  [[noreturn]] void fail_at_header(const std::string& cause) const;

 private:
  // Finding the table in the file, in layout.cpp. These count rows as the grid does.
  void read_header(const Header& header, const std::vector<Wanted>& wanted);
  void read_bare_list(const Place& file, const std::vector<Wanted>& wanted);
  void set_unit(Column& column, std::size_t row, const std::string& written) const;
  bool read_row_of_units(std::size_t row);
  [[nodiscard]] bool looks_like_data(std::size_t row) const;
  void check_row(std::size_t row) const;

  void observe_marks();
  [[nodiscard]] double value_of(const Numeral& numeral, std::size_t row,
                                const Column& column) const;
  [[noreturn]] void fail_at(std::size_t grid_row, std::size_t column,
                            const std::string& cause) const;

  std::string text_;
  TimeUnit time_unit_;
  Grid grid_;
  std::size_t header_row_ = 0;
  bool is_bare_list_ = false;
  std::vector<Column> columns_;
  std::vector<std::size_t> rows_;
  Marks marks_;
};

}  // namespace relsim::csv
