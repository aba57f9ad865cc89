#pragma once

#include <atomic>
#include <exception>

#include "sim/base/cancellation.hpp"

namespace relsim {

/// Seconds on a clock that never goes back.
double wall_seconds();

class OutOfTime : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "the time budget ran out"; }
};

/// When a computation must give up. Every long loop calls `check` at least each few milliseconds.
class Deadline {
 public:
  /// Makes a deadline that never passes.
  Deadline();
  static Deadline after(double seconds);

  /// This deadline, or the moment when `share` of the time now left has gone.
  [[nodiscard]] Deadline share(double share) const;
  /// This deadline, or the moment when `flag` is set. The flag must outlive the result.
  [[nodiscard]] Deadline or_when(const std::atomic<bool>& flag) const;
  /// This deadline, or the moment when `token` is cancelled. The token must outlive the result.
  [[nodiscard]] Deadline cancelled_by(const CancellationToken& token) const;
  /// The same deadline, which sets `expired` when it, or one made from it, is found to have run out
  /// of time or to be cancelled. If that stays unset, more time would have changed nothing.
  [[nodiscard]] Deadline reporting_to(std::atomic<bool>& expired) const;

  [[nodiscard]] bool passed() const;
  void check() const {
    if (passed()) throw OutOfTime();
  }

 private:
  double end_;
  const std::atomic<bool>* flag_ = nullptr;
  const CancellationToken* token_ = nullptr;
  std::atomic<bool>* expired_ = nullptr;
};

}  // namespace relsim
