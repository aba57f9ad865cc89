#pragma once

#include <optional>
#include <vector>

#include "models/queue/spec.hpp"

namespace relsim::queue {

/// How one of a `count` of sources behaves on the likeliest way to a long queue.
struct SourceGrowth {
  struct Phase {
    double gap_slope = 0;     ///< The gaps are tilted by this, which is not positive.
    double length_slope = 0;  ///< The length of the phase is tilted by this.
    /// The logarithm of how much likelier the long queue is for a source that begins this phase.
    double log_weight = 0;
    /// The same at a random instant in it.
    double typical_log_weight = 0;
    double share = 1;  ///< Its share of the time, as it truly is and under the tilt.
    double tilted_share = 1;
  };

  std::size_t source = 0;
  double batch_slope = 0;
  double rate = 0;            ///< The growth of the logarithm of the moment of its work, per time.
  std::vector<Phase> phases;  ///< A source without phases has one.
};

/// Lundberg's exponent of a station's queue: the slope at which the effective bandwidths of its
/// sources add up to its servers. The chance of a backlog of work w falls like exp(-slope * w).
struct QueueGrowth {
  double slope = 0;
  double per_item = 0;  ///< The same for a backlog of items.
  std::vector<SourceGrowth> sources;
  /// False if the queue does not settle or cannot build up, or if a source has been taken at its
  /// peak. The figures then only serve to steer splitting.
  bool is_root = true;
};

/// For the station of this index. `items` is about the backlog that is of interest. What is not an
/// open source with its own laws counts as a Poisson stream. The sources that are less urgent than
/// `rank` are left out.
QueueGrowth queue_growth(const Spec& spec, std::size_t index, double items,
                         std::size_t rank = max_ranks);

}  // namespace relsim::queue
