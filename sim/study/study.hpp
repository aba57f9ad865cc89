#pragma once

#include "sim/study/evaluate.hpp"
#include "sim/study/scenario.hpp"

namespace relsim {

/// All that one scenario file asks for. Constructing it finds every input error.
class Study {
 public:
  explicit Study(Scenario scenario);

  [[nodiscard]] const Scenario& scenario() const { return scenario_; }

  /// Works within the scenario's `max_time`.
  [[nodiscard]] ScenarioResult run(Sides sides) const;

 private:
  Scenario scenario_;
  Design design_;
};

}  // namespace relsim
