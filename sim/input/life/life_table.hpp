#pragma once

#include <optional>
#include <vector>

#include "sim/input/life/status.hpp"
#include "sim/input/life_records.hpp"

namespace relsim::life {

/// A table of life records, with its layout decided and its other columns judged.
class LifeTable {
 public:
  enum class Layout { times, intervals, dates };

  explicit LifeTable(csv::Source source, std::optional<double> as_of = std::nullopt);

  [[nodiscard]] const csv::Table& table() const { return table_; }
  [[nodiscard]] Layout layout() const { return layout_; }
  [[nodiscard]] const Status& status() const { return status_; }

  /// Adds the row's failures, and then its units that still work.
  void read(std::size_t row, std::vector<LifeRecord>& records) const;

 private:
  [[nodiscard]] Layout find_layout() const;
  /// Dates beside times add nothing, unless they show that the times are no ages or that some
  /// units are still in place.
  void clear_dates(const csv::Table::Column& time);
  [[nodiscard]] double in_time_unit(double seconds) const;
  [[nodiscard]] LifeRecord single(std::size_t row) const;
  [[nodiscard]] LifeRecord interval(std::size_t row) const;
  [[nodiscard]] LifeRecord dates(std::size_t row, double failed) const;

  csv::Table table_;
  std::optional<double> as_of_;
  Layout layout_;
  Status status_;
};

}  // namespace relsim::life
