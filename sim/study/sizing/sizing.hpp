#pragma once

#include <optional>
#include <vector>

#include "sim/study/evaluate.hpp"
#include "sim/study/scenario.hpp"

namespace relsim {

struct Sized {
  Design design;  ///< The chosen one, with the measures that the scenario asks for.
  SizingResult result;
};

/// Finds every input error of the `size` section, at one point of a sweep. Returns a valid design.
Design check_sizing(const Scenario& scenario, const std::vector<Parameter>& point);

/// Chooses a design: from exact values where they suffice and `sides` allows, else by simulation.
Sized size(const Scenario& scenario, const std::vector<Parameter>& point, Sides sides,
           const Deadline& deadline);

}  // namespace relsim
