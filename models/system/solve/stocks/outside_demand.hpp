#pragma once

#include <optional>

#include "models/system/solve/context.hpp"

namespace relsim::system::solver {

/// A measure of a stock that no part draws on, if a formula applies.
std::optional<Exact> with_outside_demand(const Context& context, const Measure& measure);

/// A long-run measure of a stock on its own that loses Poisson demands, if a formula applies.
std::optional<Exact> with_lost_demand(const Context& context, const Measure& measure);

/// A long-run measure of a stock that has a depot behind it.
std::optional<Approximation> metric_approximation(const Context& context, const Measure& measure);

}  // namespace relsim::system::solver
