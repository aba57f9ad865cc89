#pragma once

#include <string>

#include "sim/study/design.hpp"

namespace relsim::cli {

/// The events of the design's first replication, one to a row, cut off where no person reads on.
std::string trace_csv(const Design& design, std::uint64_t replication = 0);

}  // namespace relsim::cli
