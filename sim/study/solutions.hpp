#pragma once

#include <vector>

#include "sim/study/design.hpp"

/// Solving a design, with what its context has stored of it.
namespace relsim {

/// One solution for each measure, even if the time runs out.
std::vector<Solution> solutions_of(const Design& design, const Deadline& deadline);

/// As `Model::solve_factors`.
std::vector<Probability> factors_of(const Design& design, std::size_t measure,
                                    const Deadline& deadline);

}  // namespace relsim
