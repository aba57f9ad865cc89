#pragma once

#include "models/system/solve/context.hpp"

namespace relsim::system::solver {

Exact unit_failures(Context& context, NodeId part, double t);
Exact utilization(Context& context, std::size_t crew);

}  // namespace relsim::system::solver
