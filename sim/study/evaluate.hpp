#pragma once

#include "sim/study/design.hpp"
#include "sim/study/result.hpp"

namespace relsim {

/// Which of the two independent answers are wanted.
enum class Sides { both, exact_only, simulated_only };

/// Solves and simulates one design, and compares the two.
PointResult evaluate(const Design& design, Sides sides, const Deadline& deadline);

}  // namespace relsim
