#pragma once

#include <algorithm>
#include <vector>

#include "models/system/measure_traits.hpp"
#include "models/system/simulate/gauges.hpp"

namespace relsim::system {

/// An experiment's columns and targets, as they are gathered.
struct Draft {
  std::vector<Probe> probes;
  std::vector<Experiment::Target> targets;

  std::size_t column(const Probe& probe) {
    const auto found = std::find(probes.begin(), probes.end(), probe);
    if (found != probes.end()) return static_cast<std::size_t>(found - probes.begin());
    probes.push_back(probe);
    return probes.size() - 1;
  }
};

/// Adds the probes that the measure needs to the draft.
Statistic statistic_of(const Measure& measure, Draft& draft);

}  // namespace relsim::system
