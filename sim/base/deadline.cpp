#include "sim/base/deadline.hpp"

#include <chrono>
#include <cmath>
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

Deadline Deadline::cancelled_by(const CancellationToken& token) const {
  Deadline sooner = *this;
  sooner.token_ = &token;
  return sooner;
}

Deadline Deadline::reporting_to(std::atomic<bool>& expired) const {
  Deadline same = *this;
  same.expired_ = &expired;
  return same;
}

bool Deadline::passed() const {
  if (flag_ != nullptr && flag_->load(std::memory_order_relaxed)) return true;
  const bool is_cancelled = token_ != nullptr && token_->is_cancelled();
  if (!is_cancelled && (std::isinf(end_) || wall_seconds() < end_)) return false;
  if (expired_ != nullptr) *expired_ = true;
  return true;
}

}  // namespace relsim
