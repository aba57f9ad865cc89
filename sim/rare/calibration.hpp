#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/rare/path.hpp"

namespace relsim {

/// What the pilot runs of a rare measure found. They only choose the method and its effort.
struct Calibration {
  std::vector<double> copies;  ///< By level.

  /// The entries into one level, as the splitting run will see them.
  struct Entries {
    std::string cause;
    double rate;  ///< Per unit of time, or per replication.
    double size;  ///< What each adds to the rare column.
  };
  std::vector<Entries> entries;
  /// What the rare column gains per unit of time, or per replication; 0 if the pilots saw nothing.
  double rate = 0;

  /// Both in events of a plain run, at the `reference_precision`.
  double cost = 0;
  double plain_cost = 0;
  double step_cost = 1;
};

/// Climbs the levels round by round. Each gets as many copies as make it be entered about as often
/// as the others, or fewer if little of the measure lies above it. Nothing if the model has no
/// usable levels.
std::optional<Calibration> calibrate(const RareEventMethod& method, StreamAddress address,
                                     const Deadline& deadline);

}  // namespace relsim
