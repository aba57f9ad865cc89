#pragma once

#include <string>
#include <vector>

#include "sim/study/scenario.hpp"

namespace relsim {

/// The combinations that a scenario's `sweep` asks for. Without one there is a single, empty point.
struct Sweep {
  static constexpr std::size_t max_points = 100'000;

  std::vector<std::string> names;              ///< Not those that the command line pins.
  std::vector<std::vector<Parameter>> points;  ///< The last name varies fastest.

  static Sweep read(const Scenario& scenario);
};

}  // namespace relsim
