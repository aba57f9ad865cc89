#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "sim/input/units.hpp"

namespace relsim {

/// `count` units whose lives ended after `from` and by `to`. The two are equal for a known time of
/// failure, and `to` is infinite for units that were still working.
struct LifeRecord {
  double from = 0;
  double to = 0;
  double count = 1;

  [[nodiscard]] bool is_exact() const { return from == to; }
  [[nodiscard]] bool is_censored() const { return std::isinf(to); }
};

struct LifeRecords {
  std::vector<LifeRecord> records;  ///< They are in the order of the file.
  std::vector<std::string> unused_columns;
};

inline constexpr std::size_t max_life_groups = 1000;
inline constexpr std::size_t max_empirical_values = 20'000'000;

/// A CSV file with `time` and maybe `failed` and `count`, or with `from`, `to` and `count`. Groups
/// do not overlap, and no unit is withdrawn in the midst of one.
LifeRecords read_life_records(std::string text, const std::string& file, const TimeUnit& unit);

/// The times between successive failures, of which only the last may be still running.
LifeRecords read_gaps(std::string text, const std::string& file, const TimeUnit& unit);

/// Times that are all known exactly, each as often as its `count` says.
std::vector<double> read_times(std::string text, const std::string& file, const TimeUnit& unit);

}  // namespace relsim
