#pragma once

#include <memory>

#include "models/queue/spec.hpp"
#include "sim/rare/path.hpp"

namespace relsim::queue {

/// Whether growing queues lead up to the measure's event, so that it can be split.
bool has_item_levels(const Spec& spec, const Measure& measure);

/// A path of an `ItemNetwork`; the spec must outlive it. A long-run measure is column 0 over column
/// 1, and so is `time_to_overflow`, as the time over the first losses. An `overflow` is column 0.
std::unique_ptr<Path> make_item_path(const Spec& spec, const Measure& measure, bool coarse);

}  // namespace relsim::queue
