#pragma once

#include "models/system/solve/context.hpp"

namespace relsim::system::solver {

/// Any measure whose subject is a stock, with the approximations that users know for it.
Solution solve_stock(Context& context, const Measure& measure);

}  // namespace relsim::system::solver
