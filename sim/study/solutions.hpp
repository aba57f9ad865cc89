#pragma once

#include <vector>

#include "sim/study/design.hpp"
#include "sim/study/result.hpp"

/// Solving a design, with what its context has stored of it.
namespace relsim {

/// One solution for each measure, even if the time runs out. Where parameters are uncertain, it is
/// the mean over their laws.
std::vector<Solution> solutions_of(const Design& design, const Deadline& deadline);

/// For a design with uncertain parameters: the spread of each measure that is solved at every draw.
std::vector<std::optional<Spread>> spreads_of(const Design& design, const Deadline& deadline);

/// As `Model::solve_factors`.
std::vector<Probability> factors_of(const Design& design, std::size_t measure,
                                    const Deadline& deadline);

}  // namespace relsim
