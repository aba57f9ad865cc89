#pragma once

#include <optional>

#include "sim/rare/path.hpp"
#include "sim/run/settings.hpp"

namespace relsim {

class Memo;

/// The experiment that should estimate a measure in place of plain simulation, if any.
std::optional<Experiment> rare_experiment(RareWay way, Method method, StreamAddress address,
                                          const Deadline& deadline, Memo& memo);

}  // namespace relsim
