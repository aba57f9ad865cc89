#include "cli/batch/watchdog.hpp"

#include <algorithm>
#include <chrono>
#include <csignal>

#include "sim/base/deadline.hpp"
#include "sim/run/interrupt.hpp"

namespace relsim::cli {
namespace {

void handle_interrupts(void (*handler)(int)) {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (number == SIGHUP && action.sa_handler == SIG_IGN) continue;
    action.sa_handler = handler;
    action.sa_flags = SA_RESTART;
    sigaction(number, &action, nullptr);
  }
}

}  // namespace

void catch_interrupts() { handle_interrupts(interrupt); }

void release_interrupts() { handle_interrupts(SIG_DFL); }

Watchdog::Watchdog(Callbacks callbacks)
    : callbacks_(std::move(callbacks)), thread_([this] { watch(); }) {}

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
  while (interruption() == 0) {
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
