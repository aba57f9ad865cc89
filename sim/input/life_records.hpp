#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/input/csv/source.hpp"

namespace relsim {

class Fields;

/// `count` units whose lives ended after `from` and by `to`. The two are equal for a known time of
/// failure, and `to` is infinite for units that were still working.
struct LifeRecord {
  double from = 0;
  double to = 0;
  double count = 1;
  double entry = 0;  ///< The units were watched from this age, and only because they reached it.

  [[nodiscard]] bool is_exact() const { return from == to; }
  [[nodiscard]] bool is_censored() const { return std::isinf(to); }
};

struct LifeRecords {
  std::vector<LifeRecord> records;  ///< They are in the order of the file.
  csv::ColumnReadings columns;
};

inline constexpr std::size_t max_life_groups = 1000;
inline constexpr std::size_t max_empirical_values = 20'000'000;

/// A table of times, of intervals from `from` to `to`, or of the dates `installed` and `removed`.
/// Units that were not removed still worked at `as_of`, which is in seconds since 1970.
LifeRecords read_life_records(csv::Source source, std::optional<double> as_of = std::nullopt);

/// Either the times between successive failures, of which only the last may be still running, or
/// the failures counted in periods that follow one another from time 0.
struct FailureHistory {
  std::vector<LifeRecord> records;
  bool is_counted = false;
  csv::ColumnReadings columns;
};
FailureHistory read_failure_history(csv::Source source);

/// Times that are all known exactly, each as often as its `count` says, in ascending order.
struct EmpiricalTimes {
  std::vector<double> times;
  csv::ColumnReadings columns;
};
EmpiricalTimes read_empirical_times(csv::Source source);

/// The values that the keys `file`, `columns` and `sheet` of an empirical law give. Those of a
/// parameter have no `dimension` beforehand, and must be plain numbers.
std::shared_ptr<const std::vector<double>> read_empirical_file(const Fields& law,
                                                               std::optional<Dimension> dimension);

}  // namespace relsim
