#pragma once

#include <optional>
#include <vector>

#include "sim/base/deadline.hpp"
#include "sim/exact/balance/extended_range.hpp"
#include "sim/exact/chain.hpp"

namespace relsim {

/// Weights in proportion to the long-run probabilities of an irreducible chain, each to ten digits;
/// nothing if that is not shown within `max_work` steps of about a nanosecond.
///
/// An iteration that has stopped moving may only be slow. So the result is shaken at random and
/// must come back: an error that the iteration cannot remove, it cannot remove from the shaking.
std::optional<std::vector<ExtendedRange>> iterate_to_balance(const Chain& chain, double max_work,
                                                             const Deadline& deadline);

}  // namespace relsim
