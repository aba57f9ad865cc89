#pragma once

#include <string>
#include <vector>

#include "sim/input/csv/table.hpp"

namespace relsim::system {

/// The columns of a parts list.
std::vector<csv::Wanted> parts_list_columns();

/// What a row of a parts list says of its units.
struct ListedPart {
  std::size_t row = 0;
  std::string name;
  int count = 1;
  int need = 1;
  double rate = 0;  ///< The failure rate of one unit, with its correction factors.
};

/// One for each row whose count is not 0. Refuses a table whose other columns may matter.
std::vector<ListedPart> read_listed_parts(csv::Table& table);

}  // namespace relsim::system
