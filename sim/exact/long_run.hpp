#pragma once

#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/exact/chain.hpp"

// Nothing here subtracts, so every result keeps about ten digits however small or large it is.
// A chain that cannot be solved to that accuracy throws NoExact.

namespace relsim {

/// The long-run share of time in each state. The chain may be periodic, and may have transient
/// states and several closed classes: the result is then the mean over where it ends up.
Distribution long_run(const Chain& chain, const Distribution& initial, const Deadline& deadline);

/// The expected time spent in each state until the chain first enters one of `targets`, which it
/// must be sure to do. `initial` need not sum to 1.
Weights time_spent_before(const Chain& chain, const Distribution& initial,
                          const std::vector<bool>& targets, const Deadline& deadline);

/// These give moments of the time (or the steps) until the chain is first in `targets`. Both are
/// infinite unless it is sure to get there.
double mean_time_to(const Chain& chain, const Distribution& initial,
                    const std::vector<bool>& targets, const Deadline& deadline);
double mean_square_time_to(const Chain& chain, const Distribution& initial,
                           const std::vector<bool>& targets, const Deadline& deadline);

}  // namespace relsim
