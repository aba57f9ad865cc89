#include "cli/batch/watchdog.hpp"

#include <algorithm>
#include <chrono>

#include "sim/base/deadline.hpp"

namespace relsim::cli {

Watchdog::Watchdog(const CancellationToken& cancellation, Callbacks callbacks)
    : cancellation_(&cancellation),
      callbacks_(std::move(callbacks)),
      thread_([this] { watch(); }) {}

Watchdog::~Watchdog() {
  {
    const std::scoped_lock lock(mutex_);
    is_stopped_ = true;
  }
  stopped_.notify_one();
  thread_.join();
}

bool Watchdog::sleep(double seconds) {
  std::unique_lock lock(mutex_);
  return !stopped_.wait_for(lock, std::chrono::duration<double>(seconds),
                            [&] { return is_stopped_; });
}

void Watchdog::watch() {
  constexpr double tick_seconds = 0.05;
  constexpr double grace_seconds = 1;
  double due = wall_seconds() + callbacks_.checkpoint_seconds;
  while (!cancellation_->is_cancelled()) {
    if (!sleep(std::min(tick_seconds, due - wall_seconds()))) return;
    callbacks_.show_progress();
    if (wall_seconds() < due) continue;
    callbacks_.checkpoint();
    due = wall_seconds() + callbacks_.checkpoint_seconds;
  }
  const double limit = wall_seconds() + grace_seconds;
  callbacks_.checkpoint();
  if (sleep(limit - wall_seconds())) callbacks_.force_exit();
}

}  // namespace relsim::cli
