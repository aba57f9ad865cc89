#pragma once

#include "sim/study/evaluate.hpp"
#include "sim/study/scenario.hpp"
#include "sim/study/sweep.hpp"

namespace relsim {

/// All that one scenario file asks for. Constructing it finds every input error.
class Study {
 public:
  explicit Study(Scenario scenario);

  [[nodiscard]] const Scenario& scenario() const { return scenario_; }
  /// Returns the settings of the first point. Its `max_time` is that of the whole file.
  [[nodiscard]] const RunSettings& settings() const { return settings_; }
  /// What the model of the first point has to say of how it was read.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  [[nodiscard]] std::size_t points() const { return sweep_.points.size(); }

  /// The points work in parallel and share the time, so that each gets an answer.
  [[nodiscard]] ScenarioResult run(Sides sides, const Deadline& deadline) const;
  /// Within the scenario's `max_time`.
  [[nodiscard]] ScenarioResult run(Sides sides) const {
    return run(sides, Deadline::after(settings_.max_seconds));
  }

 private:
  Scenario scenario_;
  Sweep sweep_;
  RunSettings settings_;
  std::vector<std::string> notes_;
};

}  // namespace relsim
