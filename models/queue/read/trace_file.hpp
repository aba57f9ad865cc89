#pragma once

#include <memory>

#include "models/queue/trace.hpp"
#include "sim/input/field.hpp"

namespace relsim::queue {

/// Reads the key `trace`: the name of a file, or a map with `file`, `columns` and `sheet`. The file
/// is read once while its scenario lives, so all designs of a search share one copy.
std::shared_ptr<const Trace> read_named_trace(const Field& field);

}  // namespace relsim::queue
