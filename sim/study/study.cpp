#include "sim/study/study.hpp"

namespace relsim {

Study::Study(Scenario scenario) : scenario_(std::move(scenario)), design_(scenario_.design()) {}

ScenarioResult Study::run(Sides sides) const {
  ScenarioResult result{.file = scenario_.file(),
                        .title = scenario_.title(),
                        .time_unit = scenario_.time_unit().name,
                        .confidence = design_.settings.confidence};
  result.points.push_back(evaluate(design_, sides, Deadline::after(design_.settings.max_seconds)));
  result.status = result.points.back().finished ? Status::done : Status::unfinished;
  return result;
}

}  // namespace relsim
