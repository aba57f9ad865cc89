#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace relsim::cli {

/// From now on SIGINT, SIGTERM and SIGHUP interrupt the work and do not end the process. Under
/// `nohup`, SIGHUP stays ignored.
void catch_interrupts();
/// Lets those signals end the process again.
void release_interrupts();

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

  explicit Watchdog(Callbacks callbacks);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

 private:
  void watch();
  /// Returns false as soon as the work has ended.
  bool sleep(double seconds);

  Callbacks callbacks_;
  std::mutex mutex_;
  std::condition_variable stopped_;
  bool is_stopped_ = false;
  std::thread thread_;
};

}  // namespace relsim::cli
