#pragma once

#include <map>
#include <string>

#include "sim/input/csv/table.hpp"

namespace relsim::life {

/// Tells, for each row of life records, how many of its units failed and how many still work.
class Status {
 public:
  struct Counts {
    double failed = 0;
    double working = 0;
  };

  /// Finds the columns that say so, and notes in the table how they are read. With `are_periods`,
  /// the rows are spans of time, so a number under `failures` is a count even if it is 0 or 1.
  Status(csv::Table& table, bool are_periods);

  /// If it is not, every unit has failed.
  [[nodiscard]] bool is_given() const { return column_ != nullptr || is_counted_; }
  [[nodiscard]] bool is_counted() const { return is_counted_; }
  /// The column to blame for a row's status; null if there is none.
  [[nodiscard]] const csv::Table::Column* column() const { return column_; }
  [[nodiscard]] Counts of(std::size_t row) const;

 private:
  void choose_counts(csv::Table& table);
  void read_codes(csv::Table& table);
  void clear_repetitions(csv::Table& table) const;
  [[nodiscard]] bool has_failed(std::size_t row) const;

  const csv::Table& table_;
  const csv::Table::Column* column_ = nullptr;
  bool is_counted_ = false;
  std::map<std::string, bool> has_failed_;  ///< The meaning of each cell of `column_`.
};

}  // namespace relsim::life
