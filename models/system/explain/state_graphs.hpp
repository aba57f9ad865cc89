#pragma once

#include <cstddef>

#include "models/system/solve/context.hpp"
#include "sim/study/explanation.hpp"

namespace relsim::system::solver {

/// Adds the graph of the whole system if it has at most `limit` states, and otherwise one for each
/// of its independent modules.
void add_state_graphs(Explanation& explanation, const Context& context, std::size_t limit);

/// Adds the state graph of the whole system, if it has no more states than `limit`.
void add_small_state_graph(Explanation& explanation, const Context& context, std::size_t limit);

}  // namespace relsim::system::solver
