#pragma once

#include <map>
#include <optional>

#include "cli/batch/batch.hpp"

namespace relsim::cli {

/// Runs the quick files of a batch side by side, since one of them alone cannot keep the threads
/// busy. Each of the next few files gets a moment, and its result is kept only if more time would
/// have changed nothing. Any other file runs in its turn, with all the threads and its whole
/// budget.
class HeadStart {
 public:
  HeadStart(const Batch& batch, Sides sides) : batch_(&batch), sides_(sides) {}

  /// Tries this scenario and some after it, unless it has been tried.
  void run_from(std::size_t scenario);
  /// Hands over the scenario's final result, if it has one.
  std::optional<ScenarioResult> take(std::size_t scenario);

 private:
  [[nodiscard]] std::optional<ScenarioResult> attempt(const Study& study) const;

  const Batch* batch_;
  Sides sides_;
  std::size_t first_untried_ = 0;
  std::map<std::size_t, std::optional<ScenarioResult>> results_;
};

}  // namespace relsim::cli
