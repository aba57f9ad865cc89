#include "sim/base/deadline.hpp"

#include <chrono>
#include <cmath>
#include <limits>

#include "sim/run/interrupt.hpp"

namespace relsim {
namespace {

std::atomic<int> interrupt_reason = 0;
std::atomic<bool> clock_cut_in = false;

}  // namespace

void interrupt(int reason) {
  int none = 0;
  interrupt_reason.compare_exchange_strong(none, reason);
}

int interruption() { return interrupt_reason.load(std::memory_order_relaxed); }

bool clock_has_cut_in() { return clock_cut_in.exchange(false); }

double wall_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

Deadline::Deadline() : end_(std::numeric_limits<double>::infinity()) {}

Deadline Deadline::after(double seconds) {
  Deadline deadline;
  deadline.end_ = wall_seconds() + seconds;
  return deadline;
}

Deadline Deadline::share(double share) const {
  Deadline sooner = *this;
  const double now = wall_seconds();
  if (end_ > now) sooner.end_ = now + (end_ - now) * share;
  return sooner;
}

Deadline Deadline::or_when(const std::atomic<bool>& flag) const {
  Deadline sooner = *this;
  sooner.flag_ = &flag;
  return sooner;
}

bool Deadline::passed() const {
  if (flag_ != nullptr && flag_->load(std::memory_order_relaxed)) return true;
  if (std::isinf(end_) || (interruption() == 0 && wall_seconds() < end_)) return false;
  clock_cut_in = true;
  return true;
}

}  // namespace relsim
