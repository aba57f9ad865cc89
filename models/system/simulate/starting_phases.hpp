#pragma once

#include <vector>

#include "models/system/simulate/system_simulator.hpp"
#include "sim/random/phases.hpp"

namespace relsim::system {

/// Units, calendars, shocks and demands whose cycles hardly vary start in step, and
/// drift apart more slowly than any warm-up. For the long run they are started out of step.
class StartingPhases {
 public:
  StartingPhases() = default;
  explicit StartingPhases(const Layout& layout);

  [[nodiscard]] bool matter() const { return phases_.matter(); }
  /// Right after the simulator's start. It does nothing unless the phases matter.
  void apply(SystemSimulator& simulator, double stratum, Stream& stream) const;

  /// A part whose units drift apart, each by itself.
  struct Drifting {
    NodeId part;
    double cycle;       ///< Its mean length, as life used up.
    double down_share;  ///< The share of a usual cycle for which a unit is out.
  };
  [[nodiscard]] const std::vector<Drifting>& drifting() const { return drifting_; }

 private:
  /// What one cycle puts off.
  struct Target {
    enum class Kind { lives, inspections, timer };
    Kind kind;
    Index index;  ///< The part, the inspection or the timer.
  };

  const Layout* layout_ = nullptr;
  Phases phases_;
  std::vector<Target> targets_;  ///< For the first of the cycles; the rest are the drifting units.
  std::vector<Drifting> drifting_;
};

}  // namespace relsim::system
