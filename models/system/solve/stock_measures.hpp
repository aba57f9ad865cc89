#pragma once

#include "models/system/solve/context.hpp"

namespace relsim::system::solver {

/// Any measure whose subject is a stock, with the approximations that users know for it.
Solution solve_stock(Context& context, const Measure& measure);

/// Returns the number of spares that are ordered for a stock, or that refills add.
Exact spares_bought(Context& context, std::size_t stock, Span span);
/// Returns the time that its spares lie on the shelf.
Exact time_on_shelf(Context& context, std::size_t stock, Span span);

}  // namespace relsim::system::solver
