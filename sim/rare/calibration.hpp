#pragma once

#include <optional>

#include "sim/rare/ladder.hpp"

/// The pilot runs of a rare measure. They use random numbers of their own, and only choose the
/// method and its effort. Their length is counted in work, never by the clock.
namespace relsim {

/// Whether a short plain run sees the event too seldom for plain simulation to be worth while.
bool is_rare(const RareWay& way, StreamAddress address, const Deadline& deadline);

struct Calibration {
  Ladder ladder;
  /// Entries into the top level per unit of time, or per replication; nothing if the pilot's climb
  /// stalled before it.
  std::optional<double> event_rate;
};

/// Climbs the levels round by round, and gives each as many copies as make it be entered about as
/// often as the others. Nothing if the model has no usable levels.
std::optional<Calibration> calibrate(const RareWay& way, StreamAddress address,
                                     const Deadline& deadline);

}  // namespace relsim
