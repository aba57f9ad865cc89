#pragma once

#include <vector>

#include "sim/fit/sample.hpp"

namespace relsim::fit {

/// The reliability falls to `after` somewhere between `from` and `to`; the data do not say where.
struct ReliabilityDrop {
  double from, to;
  double after;
};

/// Turnbull's estimate: the most likely reliability of any shape, for intervals that may overlap.
std::vector<ReliabilityDrop> turnbull(const Sample& sample);

}  // namespace relsim::fit
