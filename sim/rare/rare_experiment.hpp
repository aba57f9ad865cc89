#pragma once

#include <optional>

#include "sim/rare/path.hpp"

namespace relsim {

class Memo;

/// The experiment that should estimate a measure in place of plain simulation, if any. A plain run
/// is that much quicker per event as `plain_speed` says, and needs at least `plain_events`. If that
/// is infinite, the method is taken whatever it costs.
std::optional<Experiment> rare_experiment(const RareEventMethod& method, double plain_events,
                                          double plain_speed, StreamAddress address,
                                          const Deadline& deadline, Memo& memo);

}  // namespace relsim
