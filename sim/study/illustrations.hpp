#pragma once

#include <memory>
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

/// Illustrates the first point. That takes milliseconds as a rule, and a quarter of a second at
/// most. It solves and simulates only as `sides` allows. An error in it is noted and not thrown,
/// since the result matters more.
std::shared_ptr<const Illustrations> illustrations_of(const ScenarioResult& result,
                                                      const Scenario& scenario, Sides sides);

}  // namespace relsim
