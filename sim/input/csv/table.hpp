#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/input/csv/cells.hpp"
#include "sim/input/csv/header.hpp"
#include "sim/input/csv/numeral.hpp"
#include "sim/input/csv/spelling.hpp"
#include "sim/input/field.hpp"

namespace relsim::csv {

/// What would change a reader's answer, if it stood in a column that the reader does not use.
struct Concerns {
  WordList headings;  ///< Words in the heading of numbers or states.
  WordList decisive;  ///< Words in a heading, whatever its cells are.
  WordList kinds;     ///< Words that make a heading harmless if its cells are text.
  WordList cells;     ///< Words in any cell. Two in a row are joined, as in `not_failed`.
  std::vector<bool> is_row_left_out;  ///< If not empty, it marks rows whose cells do not count.
  bool two_states = false;            ///< Any column of two values, and not only one of yes and no.
  bool yes_and_no = true;
  bool numbers = true;  ///< Numbers under a heading that is not known to be harmless.
};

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
    Heading parsed;  ///< The heading, or the one that the user put in its place.
    Cells cells;
    bool is_chosen = false;   ///< The user gave its role, or had it ignored.
    bool is_cleared = false;  ///< It is not used, and known to change nothing.
    std::optional<std::size_t> unit_column;
    std::string how;  ///< What the reader has to say on how it was read.
    bool may_group_by_points = false;
  };
  /// Whether a file of bare values, one to a line, counts as the first wanted column.
  enum class BareList { refused, accepted };

  Table(Source source, const std::vector<Wanted>& wanted, BareList bare_list = BareList::refused);
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;

  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  [[nodiscard]] char separator() const { return grid_.separator(); }
  [[nodiscard]] const TimeUnit& time_unit() const { return source_.time_unit; }
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  /// Returns null if the file lacks this wanted column.
  [[nodiscard]] const Column* find(std::string_view name) const;
  /// A wanted column that must be there.
  [[nodiscard]] const Column& operator[](std::string_view name) const;

  /// A reader that knows better gives a column a role, or with an empty `name` clears it as unused.
  void assign(const Column& column, std::string name, std::string how);
  void set_unit(const Column& column, Unit unit) { columns_[column.index].unit = std::move(unit); }
  /// Refuses the table if a column that is neither used nor cleared may change the answer.
  void refuse_doubtful_columns(const Concerns& concerns) const;
  /// Refuses the table if one of these columns names a unit and another does not.
  void require_units_in_all(const std::vector<std::string>& names) const;
  [[nodiscard]] ColumnReadings readings() const;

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
  /// In seconds since 1970.
  [[nodiscard]] double date(std::size_t row, const Column& column) const;

  [[nodiscard]] int row_number(std::size_t row) const { return grid_.row_number(rows_[row]); }
  [[nodiscard]] Place place(std::size_t row, const Column& column) const {
    return grid_.place(rows_[row], column.index);
  }
  /// The flag or key that would give the column this role.
  [[nodiscard]] std::string choice(const Column& column, const std::string& role) const;
  [[noreturn]] void fail(std::size_t row, const Column& column, const std::string& cause) const {
    fail_at(rows_[row], column.index, cause);
  }
  [[noreturn]] void fail_at_heading(const Column& column, const std::string& cause) const {
    fail_at(header_row_, column.index, cause);
  }
  [[noreturn]] void fail_at_header(const std::string& cause) const;
  /// `lack` says what is missing; the message goes on to list the unused columns.
  [[noreturn]] void fail_for_lack_of(const std::string& lack, const std::string& role) const;

 private:
  // Finding the table in the file, in layout.cpp. These count rows as the grid does.
  void read_rows();
  void read_bare_list(const Place& file, const std::vector<Wanted>& wanted);
  [[nodiscard]] bool is_row_of_units(std::size_t row) const;
  [[nodiscard]] bool looks_like_data(std::size_t row) const;
  void check_row(std::size_t row) const;
  void refuse_unit_in_a_title() const;

  // Giving the columns their roles, in roles.cpp.
  void assign_roles(const std::vector<Wanted>& wanted);
  void apply_choices(const std::vector<Wanted>& wanted);
  void set_role(Column& column, const Wanted& role);
  void link_unit_columns();

  // In doubts.cpp.
  [[nodiscard]] std::string doubt_about(const Column& column, const Concerns& concerns) const;
  void refuse_summary_rows() const;

  void observe_marks();
  void observe_dates();
  [[nodiscard]] std::optional<Unit> unit_in(std::size_t row, const Column& column) const;
  [[nodiscard]] double value_of(const Numeral& numeral, std::size_t row,
                                const Column& column) const;
  [[noreturn]] void fail_at(std::size_t grid_row, std::size_t column,
                            const std::string& cause) const;

  Source source_;
  Language language_ = Language::other;
  Grid grid_;
  std::size_t header_row_ = 0;
  bool is_bare_list_ = false;
  std::vector<std::string> roles_;
  std::vector<Column> columns_;
  std::vector<std::size_t> rows_;
  Marks marks_;
  std::optional<bool> has_day_first_;  ///< The order in a date such as 03/04/2024, if it shows.
};

/// Whether a label is made of words such as "System total", or merely has one of them.
enum class SummaryLabel { no, perhaps, yes };
SummaryLabel summary_label(std::string_view cell);

/// Whether the heading names something that changes no answer: a serial number, a site, a mass.
bool is_harmless(const Heading& heading);
bool is_price(const Heading& heading);

}  // namespace relsim::csv
