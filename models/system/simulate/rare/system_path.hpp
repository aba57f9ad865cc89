#pragma once

#include <memory>
#include <vector>

#include "models/system/simulate/monitors.hpp"
#include "models/system/simulate/rare/importance_function.hpp"
#include "models/system/simulate/starting_phases.hpp"
#include "sim/rare/path.hpp"

namespace relsim::system {

/// All that the paths of one rare measure share.
struct RareEventTarget {
  std::shared_ptr<const Spec> altered_spec;  ///< If the layout is not of the scenario's own.
  std::shared_ptr<const Layout> layout;
  std::shared_ptr<const Spec> rough;
  Goal goal;
  std::vector<Observable> observables;
  StartingPhases phases;
};

/// An event of a plain run costs about four times the usual where units track their lives.
inline double plain_event_cost(const Layout& layout) { return layout.lives.empty() ? 1 : 4; }

std::unique_ptr<Path> make_path(std::shared_ptr<const RareEventTarget> target, bool coarse,
                                const Deadline& deadline);

}  // namespace relsim::system
