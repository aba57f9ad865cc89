#pragma once

#include <string>
#include <vector>

#include "sim/study/evaluate.hpp"
#include "sim/study/explanation.hpp"
#include "sim/study/occupancy.hpp"
#include "sim/study/scenario.hpp"

namespace relsim {

/// What a report shows of a design beside its measures. None of it bears on a verdict.
struct Illustrations {
  std::vector<Parameter> parameters;
  Explanation explanation;  ///< Only what is small enough to draw.
  std::vector<Occupancy> occupancy;
  std::string missing;  ///< Why the work on them was given up, if it was.
};

/// Takes milliseconds as a rule, and leaves out what it has not found by the deadline. It solves
/// and simulates only as `sides` allows. An error is noted and not thrown, since the result matters
/// more.
Illustrations illustrate(const Scenario& scenario, const PointResult& point, Sides sides,
                         const Deadline& deadline);

}  // namespace relsim
