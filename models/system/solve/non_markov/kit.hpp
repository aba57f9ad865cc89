#pragma once

#include <optional>
#include <vector>

#include "models/system/solve/context.hpp"
#include "models/system/solve/process.hpp"

namespace relsim::system::solver {

/// `count` independent renewal processes of demands.
struct DemandStream {
  Law gap;
  int count = 1;
  double age = 0;  ///< So much of the first gap has passed at time 0.
};

/// The demands on the module's only stock for as long as none has had to wait, if they are such
/// streams: from outside, and from units that are swapped at once. Poisson streams are merged.
std::optional<std::vector<DemandStream>> demand_streams(const Context& context,
                                                        const Module& module);

/// The process is up until a demand finds a kit of this many spares empty.
std::optional<Process> kit_process(const std::vector<DemandStream>& streams, int spares,
                                   const Deadline& deadline);

/// The probability that the spares last to t, if the number of demands were normal. It is
/// not a number for units that start used.
double normal_rule(const std::vector<DemandStream>& streams, int spares, double t);

}  // namespace relsim::system::solver
