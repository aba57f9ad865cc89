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

  std::size_t histograms = 0;
  bool follows_one_copy = false;  ///< For every observable that is added.

  /// Returns the number of the observable's histogram.
  std::size_t histogram(Observable observable) {
    for (observable.histogram = 0; *observable.histogram < histograms; ++*observable.histogram) {
      if (std::ranges::count(observables, observable) > 0) return *observable.histogram;
    }
    observables.push_back(observable);
    return histograms++;
  }
  std::size_t column(Observable observable) {
    observable.follows_one_copy |= follows_one_copy;
    const auto found = std::find(observables.begin(), observables.end(), observable);
    if (found != observables.end()) return static_cast<std::size_t>(found - observables.begin());
    observables.push_back(observable);
    return observables.size() - 1;
  }
};

/// Whether the statistic of a node that is copied reads all its copies, and not one drawn at
/// random.
constexpr bool pools_copies(Measure::Kind kind) {
  using enum Measure::Kind;
  return kind == availability || kind == mean_availability || kind == mean_up_time ||
         kind == mean_down_time || kind == downtime || sums_over_copies(kind);
}

/// Adds the observables that the measure needs to the builder.
Statistic statistic_of(const Measure& measure, const Spec& spec, ExperimentBuilder& builder);

}  // namespace relsim::system
