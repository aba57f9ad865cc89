#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/input/csv/table.hpp"
#include "sim/input/field.hpp"

namespace relsim::system {

/// The columns of a parts list.
std::vector<csv::Wanted> parts_list_columns();

/// What a row of a parts list says of its units.
struct ListedPart {
  std::string name;
  int count = 1;
  int need = 1;
  double rate = 0;  ///< The failure rate of one unit, with its correction factors.
};

/// One for each row.
std::vector<ListedPart> read_listed_parts(const csv::Table& table, const TimeUnit& unit);

/// A row as the entry of `parts` that it stands for, placed in its own file.
struct ListedEntry {
  Field entry;
  double factor = 1;  ///< A further one on its rate, which the scenario gives for the whole list.
};

/// The parts of the files under `parts_from`.
std::vector<ListedEntry> read_parts_from(const Field& field);

}  // namespace relsim::system
