#pragma once

#include "models/life_test/spec.hpp"
#include "sim/run/experiment.hpp"

namespace relsim::life_test {

/// The result refers to `spec`, which must outlive it.
Simulation plan_simulation(const Spec& spec);

}  // namespace relsim::life_test
