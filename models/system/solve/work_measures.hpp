#pragma once

#include "models/system/solve/context.hpp"
#include "models/system/solve/span.hpp"

namespace relsim::system::solver {

/// Returns the weighted number of units that go out, of a part and all its copies.
Exact units_out(Context& context, NodeId part, const OutWeights& weights, Span span);
/// Returns the time that the members of a crew are at work.
Exact time_at_work(Context& context, std::size_t crew, Span span);
Exact utilization(Context& context, std::size_t crew);
Exact crew_wait(Context& context, std::size_t crew);

}  // namespace relsim::system::solver
