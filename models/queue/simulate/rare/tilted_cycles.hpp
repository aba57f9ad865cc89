#pragma once

#include <optional>

#include "models/queue/spec.hpp"
#include "sim/run/experiment.hpp"

namespace relsim::queue {

/// Exponential tilting for the loss or a high state of a single buffer, if the model is one whose
/// laws can be tilted. The experiment has the columns numerator and denominator, and no target.
std::optional<Experiment> tilted_cycles(const Spec& spec, const Measure& measure);

}  // namespace relsim::queue
