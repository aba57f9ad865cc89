#pragma once

#include <vector>

#include "sim/input/life_records.hpp"

namespace relsim::fit {

/// Life records in order of time, with no two alike. At one time failures come before withdrawals.
class Sample {
 public:
  explicit Sample(std::vector<LifeRecord> records);

  [[nodiscard]] const std::vector<LifeRecord>& records() const { return records_; }
  [[nodiscard]] double units() const { return units_; }
  [[nodiscard]] double failures() const { return failures_; }
  [[nodiscard]] bool is_grouped() const { return is_grouped_; }
  [[nodiscard]] bool is_complete() const { return failures_ == units_; }
  /// Whether no unit was watched beyond the last failure.
  [[nodiscard]] bool ends_at_a_failure() const;
  /// The sum over the units of (time / unit)^power, with a group at its middle.
  [[nodiscard]] double exposure(double power = 1, double unit = 1) const;

 private:
  std::vector<LifeRecord> records_;
  double units_ = 0;
  double failures_ = 0;
  bool is_grouped_ = false;
};

/// When the record becomes known: at the end of a group, or at the withdrawal.
inline double end_of(const LifeRecord& record) {
  return record.is_censored() ? record.from : record.to;
}
inline double middle_of(const LifeRecord& record) { return (record.from + end_of(record)) / 2; }

}  // namespace relsim::fit
