#pragma once

#include <atomic>
#include <exception>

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
  /// One that never passes.
  Deadline();
  static Deadline after(double seconds);

  /// This deadline, or the moment when `share` of the time now left has gone.
  [[nodiscard]] Deadline share(double share) const;
  /// This deadline, or the moment when `flag` is set. The flag must outlive the result.
  [[nodiscard]] Deadline or_when(const std::atomic<bool>& flag) const;

  [[nodiscard]] bool passed() const;
  void check() const {
    if (passed()) throw OutOfTime();
  }

 private:
  double end_;
  const std::atomic<bool>* flag_ = nullptr;
};

}  // namespace relsim
