#pragma once

#include <functional>

#include "models/system/solve/context.hpp"

namespace relsim::system::solver {

/// A level that follows from the state of one chain.
struct ChainLevel {
  std::shared_ptr<const ChainLayout> layout;
  ModuleChain::Level of;
};

/// The level is 1 while the node is down, and else 0.
ChainLevel time_down(Context& context, NodeId node);
ChainLevel reward_level(Context& context, const Expression& level);

/// Returns `start` plus the sum of the level over the time of the measure: its quantile at the
/// measure's level, or the chance that it exceeds that level. The level may take only two values.
Exact law_of_total(Context& context, const ChainLevel& level, double start, const Measure& measure,
                   bool is_quantile);

}  // namespace relsim::system::solver
