#pragma once

#include "models/system/solve/context.hpp"
#include "sim/study/explanation.hpp"

namespace relsim::system::solver {

/// The moment that the spec's measures are about.
Moment usual_moment(const Context& context);

/// The importance of each part for the system, with its time reserves left out.
Importance weigh_parts(const Context& context, Moment moment);

}  // namespace relsim::system::solver
