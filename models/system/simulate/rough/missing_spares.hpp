#pragma once

#include <vector>

#include "models/system/simulate/rough/time_grid.hpp"
#include "models/system/simulate/system_simulator.hpp"

namespace relsim::system {

/// The rough chance that a sound spare of a standby block does not come when it is called: it fails
/// to start, or another exclusive block has it.
class MissingSpares {
 public:
  MissingSpares(const Spec& spec, NodeId block);

  [[nodiscard]] bool are_possible() const { return !spares_.empty(); }
  /// Returns the chance for the member at this position, in each bin. `usual` has the profiles of
  /// all parts. With no simulator, the block is as it starts.
  [[nodiscard]] Curve chance(std::size_t position, const TimeGrid& grid,
                             const std::vector<Profile>& usual,
                             const SystemSimulator* simulator) const;

 private:
  struct Spare {
    bool starts_in_use = false;
    double no_start = 0;
    /// The parts whose outages make another block take it, and give it back.
    std::vector<NodeId> rival_parts;
    bool may_be_kept = false;  ///< Another block may keep it until it fails.
  };

  const Spec* spec_;
  NodeId block_;
  std::vector<Spare> spares_;
};

}  // namespace relsim::system
