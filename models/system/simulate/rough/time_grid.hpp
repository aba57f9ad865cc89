#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "models/system/spec.hpp"

/// This folder approximates what a system will do next, to an order of magnitude. The results only
/// steer the splitting and bound what a run has not seen. They share nothing with the exact solver.
namespace relsim::system {

/// A value for each bin of a TimeGrid.
using Curve = std::array<double, 20>;

/// The time from now on, in bins that grow geometrically. Outages of a second and of a year can
/// then be weighed against each other.
struct TimeGrid {
  /// From well within the shortest outage to beyond the longest, or to `limit` if that is sooner.
  TimeGrid(const Spec& spec, double limit, double now = 0);

  /// The share of a bin that lies before this time.
  [[nodiscard]] double covered(std::size_t bin, double until) const {
    return std::clamp((until - start[bin]) * per_width[bin], 0.0, 1.0);
  }
  [[nodiscard]] double covered(std::size_t bin, double from, double until) const {
    return std::max(0.0, covered(bin, until) - covered(bin, from));
  }
  /// The share of a bin, after `from`, that a random time with this mean is expected to cover. The
  /// tail is a little heavier than an exponential one, which errs on the safe side.
  [[nodiscard]] double lasting(std::size_t bin, double from, double mean) const {
    const double eighth = 1 / (1 + std::max(start[bin], from) / (8 * mean));
    const double quarter = eighth * eighth;
    const double half = quarter * quarter;
    return std::min(1 - covered(bin, from), mean * per_width[bin]) * half * half;
  }
  [[nodiscard]] bool holds(std::size_t bin, double time) const {
    return time >= start[bin] && time < start[bin] + width[bin];
  }
  [[nodiscard]] std::size_t last() const { return size - 1; }
  [[nodiscard]] double end() const { return start[last()] + width[last()]; }
  /// The mean of the law's survival in each bin.
  [[nodiscard]] Curve survival(const Law& law) const;
  /// For each bin, the mean part of the law's time that lies within so long after `from`.
  [[nodiscard]] Curve time_beyond(const Law& law, double from) const;

  double horizon;  ///< The limit that it was made for.
  double epoch;    ///< The time of the mission from which it counts.
  std::size_t size = 0;
  Curve start{}, width{}, middle{};
  Curve per_width{};  ///< Kept to spare divisions.
};

/// What is expected of a part or block at each time from now.
struct Profile {
  Curve down{};  ///< The chance that it is down.
  Curve rate{};  ///< The rate at which it goes down.
};

}  // namespace relsim::system
