#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "sim/study/evaluate.hpp"
#include "sim/study/explanation.hpp"
#include "sim/study/scenario.hpp"

namespace relsim {

/// The long-run shares of time in which a station holds so many items.
struct Occupancy {
  struct Level {
    std::int64_t items = 0;
    double share = 0;
    std::optional<Interval> interval;  ///< If simulated.
  };

  StationSize station;
  std::vector<Level> levels;  ///< From 0 in equal steps, as far as there is anything to see.

  [[nodiscard]] bool is_exact() const { return !levels.front().interval; }
};

/// Exact if it can be, or else from a short simulation, as far as `sides` allows.
std::optional<Occupancy> occupancy_of(const StationSize& station, const Scenario& scenario,
                                      std::span<const Parameter> parameters, Sides sides,
                                      const Deadline& deadline);

}  // namespace relsim
