#pragma once

#include <map>
#include <optional>

#include "cli/batch/batch.hpp"
#include "sim/store/store.hpp"

namespace relsim::cli {

/// Runs the quick files of a batch side by side, since one of them alone cannot keep the threads
/// busy. Each of the next few files gets a moment, and its result is kept only if more time would
/// have changed nothing. Any other file goes on in its turn, with all the threads and its whole
/// budget.
class HeadStart {
 public:
  HeadStart(Batch& batch, Sides sides);
  HeadStart(const HeadStart&) = delete;
  HeadStart& operator=(const HeadStart&) = delete;
  ~HeadStart();

  /// Call this before each turn. It tries the scenario and some after it, unless it has done so.
  void prepare_turn(std::size_t scenario);
  /// Hands over the scenario's final result, if it has one.
  std::optional<ScenarioResult> take(std::size_t scenario);

 private:
  void run_from(std::size_t scenario);
  [[nodiscard]] std::optional<ScenarioResult> attempt(const Study& study) const;

  Batch* batch_;
  Sides sides_;
  Store* store_of_batch_;
  /// If the batch has no store, this keeps the work of the latest files until their turns.
  std::optional<Store> store_;
  std::size_t first_untried_ = 0;
  std::map<std::size_t, std::optional<ScenarioResult>> results_;
};

}  // namespace relsim::cli
