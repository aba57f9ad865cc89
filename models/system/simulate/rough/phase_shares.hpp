#pragma once

#include <vector>

#include "models/system/simulate/rough/time_grid.hpp"
#include "models/system/simulate/system_simulator.hpp"

namespace relsim::system {

/// About how the time up to a horizon falls to the phases.
struct PhaseShares {
  PhaseShares(const Spec& spec, double horizon);

  std::vector<double> shares;
  double cycle = 0;  ///< The time in which each phase begins once.
};

/// About when each phase will be under way, from the present state or else from the grid's epoch.
struct PhaseForecast {
  PhaseForecast(const Spec& spec, const TimeGrid& grid, const SystemSimulator* simulator);

  struct Entry {
    Curve chance{};
    Curve entries{};  ///< The rate at which it begins.
  };
  std::vector<Entry> phases;
};

}  // namespace relsim::system
