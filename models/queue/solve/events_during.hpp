#pragma once

#include <cstdint>
#include <vector>

#include "models/queue/solve/counts.hpp"
#include "sim/random/law.hpp"

namespace relsim::queue {

/// The distribution of the number A of Poisson events during a random time, such as the arrivals
/// during a service. Every value keeps its relative accuracy however small it is.
struct EventsDuring {
  /// Counts above `most` are told apart no further.
  EventsDuring(const Law& time, double rate, std::int64_t most, const Deadline& deadline);

  ExtendedRange none = 0;  ///< P(A = 0).
  std::vector<ExtendedRange>
      more_than;                  ///< P(A > j) for j below `most`; it ends early where that is nil.
  ExtendedRange beyond_most = 0;  ///< E[max(A - most, 0)].
};

}  // namespace relsim::queue
