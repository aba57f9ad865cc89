#pragma once

#include "sim/sizing/trials.hpp"

/// A search that assumes nothing of the measures, and proves nothing. Along one axis on which they
/// are monotone it amounts to bisection.
namespace relsim::sizing {

/// Whether a simulated design counts as feasible when it looks so, or only when that is sure.
enum class Criterion { by_estimates, by_bounds };

/// Feasible designs go by their cost, and come before the others, which go by their shortfall.
bool is_better(const Trial& a, const Trial& b, const Goal& goal, Criterion criterion);

/// The best of a few designs spread over the space.
const Trial& best_on_diagonal(Trials& trials);

/// Moves along the axes in ever finer steps, and trades one axis against the others.
const Trial& improve(Trials& trials, const Trial& start, Criterion criterion);

/// Looks for a design that is surely feasible, beginning next to one that only seems to be.
void find_safe_design(Trials& trials, const Trial& marginal);

}  // namespace relsim::sizing
