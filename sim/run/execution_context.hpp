#pragma once

#include <atomic>
#include <functional>
#include <list>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace relsim {

class Helpers;
class Store;

/// How near an experiment is to its end.
struct ProgressReport {
  std::optional<double> precision;  ///< The widest interval decides this.
  double share_done = 0;
};

/// Where the work of a run is kept, shared and watched. None of it changes a digit.
struct ExecutionContext {
  /// An experiment, while its blocks are being computed. Another thread makes the calls.
  struct Activity {
    std::function<void()> keep;
    std::function<ProgressReport()> report;
  };

  /// Lists an activity for as long as it lives.
  class Registration {
   public:
    Registration(ExecutionContext& context, Activity activity);
    Registration(const Registration&) = delete;
    Registration& operator=(const Registration&) = delete;
    ~Registration();

   private:
    ExecutionContext* context_;
    std::list<Activity>::iterator entry_;
  };

  /// Has each running experiment put what it has into the store.
  void keep_running_work();
  std::vector<ProgressReport> progress_reports();

  Store* store = nullptr;
  Helpers* helpers = nullptr;
  /// This counts the finished points of the study that is running.
  std::atomic<std::size_t> points_finished = 0;
  /// Set when stored tallies are found to come from code that behaves differently.
  std::atomic<bool> refused_stored_work = false;

 private:
  std::mutex mutex_;
  std::list<Activity> activities_;
};

}  // namespace relsim
