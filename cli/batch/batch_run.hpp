#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "cli/batch/batch.hpp"
#include "cli/batch/head_start.hpp"
#include "cli/batch/progress.hpp"
#include "cli/batch/schedule.hpp"
#include "sim/store/store.hpp"

namespace relsim::cli {

/// One run of a batch: its turns, its checkpoints and what it prints on the way.
class BatchRun {
 public:
  BatchRun(Batch& batch, const BatchOptions& options, Sides sides);
  BatchRun(const BatchRun&) = delete;
  BatchRun& operator=(const BatchRun&) = delete;
  ~BatchRun();

  void run();

 private:
  [[nodiscard]] Deadline deadline_after(double seconds) const;
  Schedule plan();
  /// Returns its turns so far, and says so if it has changed.
  std::optional<std::uint64_t> look_up(std::size_t scenario);
  void note_other_release(const Origin& origin);
  void keep_earlier_results() const;
  void register_turns(std::size_t scenario, std::uint64_t turns);
  void take_turns(Schedule& schedule);
  /// Returns whether the scenario finished in its head start.
  bool adopt_early_result(std::size_t scenario);
  Schedule::Outcome take_turn(const Schedule::Turn& turn);
  [[nodiscard]] std::shared_ptr<const Illustrations> illustrations_for(std::size_t scenario) const;
  void conclude(std::size_t scenario);
  void publish_if_due(bool is_due);
  void checkpoint();
  [[noreturn]] void force_exit();

  Batch* batch_;
  const BatchOptions* options_;
  Sides sides_;
  double start_;
  /// Turns build on one another through it, so a total time needs one even with no folder.
  std::optional<Store> store_;
  std::optional<HeadStart> head_start_;
  Progress progress_;
  std::vector<std::uint64_t> turns_;
  std::vector<bool> is_concluded_;
  double next_publication_ = 0;
  /// Guards the results and the files that hold them against the watchdog.
  std::mutex results_mutex_;
};

}  // namespace relsim::cli
