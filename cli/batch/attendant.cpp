#include "cli/batch/attendant.hpp"

#include <algorithm>
#include <chrono>
#include <csignal>

#include "sim/run/deadline.hpp"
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

Attendant::Attendant(Duties duties) : duties_(std::move(duties)), thread_([this] { attend(); }) {}

Attendant::~Attendant() {
  {
    const std::scoped_lock lock(mutex_);
    is_dismissed_ = true;
  }
  dismissed_.notify_one();
  thread_.join();
}

bool Attendant::sleep(double seconds) {
  std::unique_lock lock(mutex_);
  return !dismissed_.wait_for(lock, std::chrono::duration<double>(seconds),
                              [&] { return is_dismissed_; });
}

void Attendant::attend() {
  constexpr double tick_seconds = 0.05;
  constexpr double patience_seconds = 1;
  double due = wall_seconds() + duties_.checkpoint_seconds;
  while (interruption() == 0) {
    if (!sleep(std::min(tick_seconds, due - wall_seconds()))) return;
    duties_.show_progress();
    if (wall_seconds() < due) continue;
    duties_.checkpoint();
    due = wall_seconds() + duties_.checkpoint_seconds;
  }
  const double limit = wall_seconds() + patience_seconds;
  duties_.checkpoint();
  if (sleep(limit - wall_seconds())) duties_.abandon();
}

}  // namespace relsim::cli
