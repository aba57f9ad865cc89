#pragma once

#include <algorithm>
#include <vector>

#include "models/system/measure_traits.hpp"
#include "models/system/simulate/monitors.hpp"

namespace relsim::system {

/// An experiment's columns and targets, as they are gathered.
struct ExperimentBuilder {
  std::vector<Observable> observables;
  std::vector<Experiment::Target> targets;

  std::size_t column(const Observable& observable) {
    const auto found = std::find(observables.begin(), observables.end(), observable);
    if (found != observables.end()) return static_cast<std::size_t>(found - observables.begin());
    observables.push_back(observable);
    return observables.size() - 1;
  }
};

/// Adds the observables that the measure needs to the builder.
Statistic statistic_of(const Measure& measure, ExperimentBuilder& builder);

}  // namespace relsim::system
