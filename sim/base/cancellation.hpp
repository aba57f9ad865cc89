#pragma once

#include <atomic>

namespace relsim {

/// Asks one run to stop. The run sees it through `Deadline::cancelled_by`. Any thread may use it,
/// and so may a signal handler.
class CancellationToken {
 public:
  constexpr CancellationToken() = default;
  /// This token is also cancelled whenever `parent` is, which must outlive it.
  explicit constexpr CancellationToken(const CancellationToken* parent) : parent_(parent) {}

  /// The first reason is kept. It is a signal's number, or anything else but 0.
  void cancel(int reason) {
    int none = 0;
    if (!is_cancelled()) reason_.compare_exchange_strong(none, reason);
  }

  /// Returns 0 as long as the run may go on.
  [[nodiscard]] int reason() const {
    const int own = reason_.load(std::memory_order_relaxed);
    return own != 0 || parent_ == nullptr ? own : parent_->reason();
  }
  [[nodiscard]] bool is_cancelled() const { return reason() != 0; }

 private:
  static_assert(std::atomic<int>::is_always_lock_free, "a signal handler may take no lock");

  const CancellationToken* parent_ = nullptr;
  std::atomic<int> reason_ = 0;
};

}  // namespace relsim
