#pragma once

#include "models/system/explain/paths_and_cuts.hpp"
#include "models/system/solve/context.hpp"
#include "sim/study/explanation.hpp"

namespace relsim::system::solver {

/// The moment that the spec's measures are about.
Moment usual_moment(const Context& context);

/// The importance of each part for the system, with its time reserves left out. With the system's
/// minimal sets, it also gives their bounds.
Importance weigh_parts(const Context& context, Moment moment, const PathsAndCuts* sets = nullptr);

/// Where nothing is exact, puts the parts in the order of a simulated ranking.
void rank_by_simulation(Importance& importance, const Ranking& causes);

}  // namespace relsim::system::solver
