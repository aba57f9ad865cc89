#pragma once

#include <memory>
#include <vector>

#include "models/system/simulate/gauges.hpp"
#include "models/system/simulate/rare/compass.hpp"
#include "models/system/simulate/settling.hpp"
#include "sim/rare/path.hpp"

namespace relsim::system {

/// All that the paths of one rare measure share.
struct Quest {
  std::shared_ptr<const Spec> altered_spec;  ///< If the layout is not of the scenario's own.
  std::shared_ptr<const Layout> layout;
  Goal goal;
  std::vector<Probe> probes;
  /// Each failure is followed at once by a fresh start, so that the time between them is the life.
  bool restarts = false;
  std::vector<Stagger> staggers;
};

std::unique_ptr<Path> make_path(std::shared_ptr<const Quest> quest, bool coarse,
                                const Deadline& deadline);

}  // namespace relsim::system
