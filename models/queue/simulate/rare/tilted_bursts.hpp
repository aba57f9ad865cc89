#pragma once

#include <optional>

#include "models/queue/spec.hpp"
#include "sim/run/experiment.hpp"

namespace relsim::queue {

/// Importance sampling for the losses and long waits at one server that is fed by any number of
/// bursty sources; nothing if the model or its laws are of another kind. The experiment lacks its
/// targets and its relaxation time, and its measure is column 0 over column 1.
std::optional<Experiment> tilted_bursts(const Spec& spec, const Measure& measure);

}  // namespace relsim::queue
