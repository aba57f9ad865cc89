#pragma once

#include "models/markov/spec.hpp"
#include "sim/run/experiment.hpp"

namespace relsim::markov {

/// The experiments that estimate the spec's measures. The spec must outlive them.
Simulation plan_simulation(const Spec& spec);

}  // namespace relsim::markov
