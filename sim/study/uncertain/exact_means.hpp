#pragma once

#include <optional>
#include <vector>

#include "sim/study/design.hpp"
#include "sim/study/result.hpp"

/// The exact side of a design with uncertain parameters. Both may throw OutOfTime.
namespace relsim {

/// The mean of each measure over the laws: sums over discrete ones, and up to two integrals.
std::vector<Solution> exact_means(const Design& design, const Deadline& deadline);

/// The spread of each measure from its exact values at some draws; nothing for one that lacks any.
std::vector<std::optional<Spread>> exact_spreads(const Design& design, const Deadline& deadline);

}  // namespace relsim
