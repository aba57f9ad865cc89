#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "sim/input/csv/source.hpp"

namespace relsim::diagnosis {

inline constexpr std::size_t max_checks = 4096;
inline constexpr std::size_t max_faults = 500;

/// What each check shows in each state.
struct FaultTable {
  struct Check {
    std::string name;
    /// The sound state comes first, and then each fault. Each is an index of `readings`.
    std::vector<int> outcomes;
    /// The bits that the check can show; a table's check has just one.
    std::vector<std::vector<bool>> readings{{false}, {true}};
    std::array<std::string, 2> words{"0", "1"};  ///< How a bit is written.

    [[nodiscard]] std::string reading_in(std::size_t state) const;
  };

  std::vector<std::string> faults;
  std::vector<Check> checks;
  csv::ColumnReadings columns;
};

/// A table with a row for each check, and the columns `check`, `sound` and one for each fault.
FaultTable read_fault_table(csv::Source source);

/// The sets of 1 up to `at_once` of so many faults, the smallest first. Faults of one `group`
/// exclude each other. Refuses more sets than a table with so many checks can hold.
std::vector<std::vector<std::size_t>> fault_sets(const std::vector<std::size_t>& groups,
                                                 std::size_t at_once, std::size_t checks);
/// Joins the names of a set, as in "a/0 + b/1".
std::string name_of_set(const std::vector<std::size_t>& set, const std::vector<std::string>& names);

/// Adds the sets of up to `at_once` faults, on the assumption that no fault masks another: a check
/// departs from its sound outcome if it does so for any fault of the set.
FaultTable with_several_faults(FaultTable table, std::size_t at_once);

}  // namespace relsim::diagnosis
