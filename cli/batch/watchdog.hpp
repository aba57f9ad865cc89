#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "sim/base/cancellation.hpp"

namespace relsim::cli {

/// A thread that writes checkpoints, shows progress and answers interrupts, however busy or stuck
/// the work is.
class Watchdog {
 public:
  struct Callbacks {
    double checkpoint_seconds = 0;
    std::function<void()> checkpoint;  ///< It is also called at once after an interrupt.
    std::function<void()> show_progress;
    /// Ends the process, when the work has not come to a stop soon after an interrupt.
    std::function<void()> force_exit;
  };

  Watchdog(const CancellationToken& cancellation, Callbacks callbacks);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

 private:
  void watch();
  /// Returns false as soon as the work has ended.
  bool sleep(double seconds);

  const CancellationToken* cancellation_;
  Callbacks callbacks_;
  std::mutex mutex_;
  std::condition_variable stopped_;
  bool is_stopped_ = false;
  std::thread thread_;
};

}  // namespace relsim::cli
