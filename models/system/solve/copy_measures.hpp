#pragma once

#include <functional>

#include "models/system/solve/node_measures.hpp"

namespace relsim::system::solver {

/// Returns a measure of a part or block that has copies. `measures_of` serves for each one alone.
Exact of_copies(Context& context, Measure measure,
                const std::function<NodeMeasures&(NodeId)>& measures_of);

}  // namespace relsim::system::solver
