#pragma once

#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/exact/balance/extended_range.hpp"
#include "sim/exact/chain.hpp"

namespace relsim {

/// Weights in proportion to the long-run probabilities of an irreducible chain, by elimination or
/// by iteration, whichever promises to be quicker. Throws NoExact if neither gets there.
std::vector<ExtendedRange> balance(const Chain& chain, const Deadline& deadline);

}  // namespace relsim
