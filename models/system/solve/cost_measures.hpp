#pragma once

#include "models/system/solve/node_measures.hpp"

namespace relsim::system::solver {

/// Solves any measure of cost. `system` holds the measures of the system, if there is one.
Exact solve_cost(Context& context, NodeMeasures* system, const Measure& measure);

}  // namespace relsim::system::solver
