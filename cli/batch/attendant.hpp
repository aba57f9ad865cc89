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

/// The thread that does what cannot wait for the work, however busy or stuck that is.
class Attendant {
 public:
  struct Duties {
    double checkpoint_seconds = 0;
    std::function<void()> checkpoint;  ///< Also at once after an interrupt.
    std::function<void()> show_progress;
    /// Ends the process, when the work has not come to a stop soon after an interrupt.
    std::function<void()> abandon;
  };

  explicit Attendant(Duties duties);
  Attendant(const Attendant&) = delete;
  Attendant& operator=(const Attendant&) = delete;
  ~Attendant();

 private:
  void attend();
  /// Returns false as soon as the work has ended.
  bool sleep(double seconds);

  Duties duties_;
  std::mutex mutex_;
  std::condition_variable dismissed_;
  bool is_dismissed_ = false;
  std::thread thread_;
};

}  // namespace relsim::cli
