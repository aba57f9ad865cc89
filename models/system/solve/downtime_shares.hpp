#pragma once

#include "models/system/solve/context.hpp"

namespace relsim::system::solver {

/// Returns the share of the system's time down that lies in outages which the subject began.
Exact downtime_share(Context& context, const Measure& measure);

}  // namespace relsim::system::solver
