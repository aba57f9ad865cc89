#pragma once

#include "sim/rare/path.hpp"

namespace relsim {

/// Methods are compared by the events that a plain run could do in the time that they need to reach
/// this precision. It is not the precision asked for, so that a finer run goes on from a coarser.
inline constexpr double reference_precision = 0.01;

/// What a short plain run shows of the cost of a long one.
struct Screening {
  /// Whether the measure's event, or a cause that weighs on it, comes too seldom for a plain run.
  bool is_rare = false;
  /// The events that it takes to meet the listed causes often enough, and to wait them out.
  double events_for_causes = 0;
};

/// `plain` is the statistic that a plain run would use.
Screening screen_for_rare_events(const RareEventMethod& method, const Statistic& plain,
                                 StreamAddress address, const Deadline& deadline);

}  // namespace relsim
