#pragma once

#include <cstdint>
#include <vector>

#include "models/queue/simulate/network.hpp"
#include "sim/random/phases.hpp"

namespace relsim::queue {

/// Sources, clocks, schedules and breakdowns whose cycles hardly vary start in step, and drift
/// apart more slowly than any warm-up. For the long run they are started out of step.
class StartingPhases {
 public:
  explicit StartingPhases(const Spec& spec);

  [[nodiscard]] bool matter() const { return phases_.matter() || keeps_first_; }
  /// Right after the network's start. It does nothing unless the phases matter.
  void apply(Network& network, double stratum, Stream& stream) const;

 private:
  /// What one cycle puts off.
  struct Target {
    enum class Kind { sources, clock, breakdowns, schedule };
    Kind kind;
    std::size_t index;       ///< The source or the station.
    std::int64_t first = 0;  ///< Of a `count` of sources, or of the servers.
    std::int64_t count = 1;
  };

  Phases phases_;
  std::vector<Target> targets_;
  bool keeps_first_ = false;  ///< A source never forgets the time that it drew for `first`.
};

}  // namespace relsim::queue
