#pragma once

#include <string>
#include <vector>

#include "sim/input/field.hpp"

namespace relsim::system {

/// Rows of a parts list as the entry of `parts` that they stand for, placed in its own file.
struct ListedEntry {
  Field entry;
  double factor = 1;  ///< A further one on its rate, which the scenario gives for the whole list.
};

/// The parts of the files under `parts_from`.
std::vector<ListedEntry> read_parts_from(const Field& field);

/// The entries of `blocks` that those files stand for: a name whose rows differ is their series.
std::vector<Field> read_blocks_from(const Field& field);

}  // namespace relsim::system
