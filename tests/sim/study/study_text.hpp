#pragma once

#include <string>

#include "models/kinds.hpp"
#include "sim/study/study.hpp"

namespace relsim::test {

/// All points of a scenario that may sweep or size.
inline ScenarioResult study_text(const std::string& yaml, Sides sides) {
  return Study(Scenario(yaml, "test.yaml", model_kinds())).run(sides);
}

}  // namespace relsim::test
