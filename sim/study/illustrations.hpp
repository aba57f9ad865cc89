#pragma once

#include <string>
#include <vector>

#include "sim/study/evaluate.hpp"
#include "sim/study/explanation.hpp"
#include "sim/study/scenario.hpp"

namespace relsim {

/// What a report shows of a design beside its measures. None of it bears on a verdict.
struct Illustrations {
  std::vector<Parameter> parameters;
  Explanation explanation;  ///< Only what is small enough to draw.
  std::string missing;      ///< Why the work on them was given up, if it was.
};

/// Where the illustrations will be shown, which decides how much work they are worth.
enum class Medium { terminal, json, page };

/// A request with the scenario's seed and unit of time.
ExplainRequest request_for(const Design& design);

/// Its simulations take a fixed number of events, and the deadline, which lies `seconds` ahead, is
/// only a backstop for them. It solves and simulates only as `sides` allows. An error is noted and
/// not thrown, since the result matters more.
Illustrations illustrate(const Scenario& scenario, const PointResult& point, Sides sides,
                         Medium medium, const Deadline& deadline, double seconds);

}  // namespace relsim
