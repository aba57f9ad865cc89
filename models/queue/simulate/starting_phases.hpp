#pragma once

#include <vector>

#include "models/queue/simulate/network.hpp"
#include "sim/random/phases.hpp"

namespace relsim::queue {

/// Sources, clocks and breakdowns whose cycles hardly vary start in step, and drift apart more
/// slowly than any warm-up. For the long run they are started out of step.
class StartingPhases {
 public:
  explicit StartingPhases(const Spec& spec);

  [[nodiscard]] bool matter() const { return phases_.matter(); }
  /// Right after the network's start. It does nothing unless the phases matter.
  void apply(Network& network, double stratum, Stream& stream) const;

 private:
  /// What one cycle puts off.
  struct Target {
    enum class Kind { source, clock, breakdowns };
    Kind kind;
    std::size_t index;  ///< The source or the station.
    std::int64_t first_server = 0;
    std::int64_t servers = 0;
  };

  Phases phases_;
  std::vector<Target> targets_;
};

}  // namespace relsim::queue
