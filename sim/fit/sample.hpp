#pragma once

#include <vector>

#include "sim/input/life_records.hpp"

namespace relsim::fit {

/// Life records in order of time, with no two alike. At one time failures come before withdrawals.
class Sample {
 public:
  /// Units that came under watch at an age above 0.
  struct Entry {
    double age, count;
  };

  explicit Sample(std::vector<LifeRecord> records);

  [[nodiscard]] const std::vector<LifeRecord>& records() const { return records_; }
  /// They are in order of age.
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] double units() const { return units_; }
  [[nodiscard]] double failures() const { return failures_; }
  /// The different times and intervals in which units failed.
  [[nodiscard]] std::size_t failure_spans() const { return failure_spans_; }
  [[nodiscard]] bool is_grouped() const { return is_grouped_; }
  [[nodiscard]] bool is_truncated() const { return !entries_.empty(); }
  /// Whether intervals overlap, have exact times beside them, or hold a withdrawal or an entry.
  /// The number at risk is then unknown at some times.
  [[nodiscard]] bool is_irregular() const { return is_irregular_; }
  [[nodiscard]] bool is_complete() const { return failures_ == units_; }
  /// Whether all were watched from new, and none beyond the last failure.
  [[nodiscard]] bool ends_at_a_failure() const;
  /// The time by which some unit had surely failed; infinite if none did.
  [[nodiscard]] double first_failure() const;
  /// The sum over the units of what (time / unit)^power gained while they were watched, with a
  /// group at its middle.
  [[nodiscard]] double exposure(double power = 1, double unit = 1) const;
  /// The same units with their ages counted from `shift`, which is at most `first_failure()`.
  [[nodiscard]] Sample shifted(double shift) const;

 private:
  void observe_order();

  std::vector<LifeRecord> records_;
  std::vector<Entry> entries_;
  double units_ = 0;
  double failures_ = 0;
  std::size_t failure_spans_ = 0;
  bool is_grouped_ = false;
  bool is_irregular_ = false;
};

/// When the record becomes known: at the end of a group, or at the withdrawal.
inline double end_of(const LifeRecord& record) {
  return record.is_censored() ? record.from : record.to;
}
inline double middle_of(const LifeRecord& record) { return (record.from + end_of(record)) / 2; }

}  // namespace relsim::fit
