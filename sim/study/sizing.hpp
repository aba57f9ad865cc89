#pragma once

#include <functional>
#include <span>
#include <vector>

#include "sim/study/evaluate.hpp"
#include "sim/study/scenario.hpp"

/// What a study asks of sizing. `sim/sizing` implements it, and no file here includes one of those.
namespace relsim {

struct Sized {
  using Conclude = std::function<SizingResult(std::span<const MeasureResult> final_measures)>;

  Design design;  ///< The chosen one, with the measures that the scenario asks for.
  /// Gives the result of the search, less the claims that the design's measures do not bear out.
  Conclude conclude;
};

/// Finds every input error of the `size` section, at one point of a sweep. Returns a valid design.
Design check_sizing(const Scenario& scenario, const std::vector<Parameter>& point,
                    const Deadline& deadline);

/// Chooses a design: from exact values where they suffice and `sides` allows, else by simulation.
/// The search ends by `deadline`, and the chosen design can be simulated until `last_deadline`.
Sized size(const Scenario& scenario, const std::vector<Parameter>& point, Sides sides,
           const Deadline& deadline, const Deadline& last_deadline);

}  // namespace relsim
