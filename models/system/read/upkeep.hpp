#pragma once

#include <vector>

#include "models/system/read/read.hpp"

namespace relsim::system {

/// The keys that say what follows a failure, which a part and each of its modes may have.
std::vector<std::string> upkeep_keys();

/// Reads how a part's units fail, by its `life` or its `modes`, and how they are repaired. Its
/// planned work must have been read. It refuses a key of the part that nothing would use.
void read_failures(const Fields& fields, const Directory& directory, Part& part);

}  // namespace relsim::system
