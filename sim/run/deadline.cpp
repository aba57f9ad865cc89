#include "sim/run/deadline.hpp"

#include <chrono>
#include <limits>

namespace relsim {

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
  return (flag_ != nullptr && flag_->load(std::memory_order_relaxed)) || wall_seconds() >= end_;
}

}  // namespace relsim
