#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "models/queue/spec.hpp"
#include "sim/run/pack.hpp"

namespace relsim::queue {

/// Makes packs whose columns are those of `long_run_replication`. The spec must outlive them.
///
/// It is empty unless the model is a single buffer and no measure needs an item's own wait, and
/// also if the environment variable RELSIM_LANES is `off`.
std::function<std::unique_ptr<Pack>()> pack_maker(const Spec& spec,
                                                  const std::vector<Measure>& measures);

}  // namespace relsim::queue
