#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "sim/input/csv/source.hpp"

namespace relsim::diagnosis {

inline constexpr std::size_t max_checks = 4096;
inline constexpr std::size_t max_faults = 500;

/// What each check shows in each state. At most one fault is present at a time.
struct FaultTable {
  struct Check {
    std::string name;
    /// The sound state comes first, and then each fault. Only their equality matters.
    std::vector<int> outcomes;
  };

  std::vector<std::string> faults;
  std::vector<Check> checks;
  csv::ColumnReadings columns;
};

/// A table with a row for each check, and the columns `check`, `sound` and one for each fault.
FaultTable read_fault_table(csv::Source source);

}  // namespace relsim::diagnosis
