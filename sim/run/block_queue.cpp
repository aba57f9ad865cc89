#include "sim/run/block_queue.hpp"

#include <utility>

namespace relsim {

BlockQueue::BlockQueue(std::uint64_t first, std::uint64_t limit, Fold fold)
    : fold_(std::move(fold)), limit_(limit), over_(first >= limit), front_(first) {}

void BlockQueue::add_workers(std::size_t count) {
  constexpr std::size_t blocks_ahead_per_hand = 4;
  const std::scoped_lock lock(mutex_);
  window_ += blocks_ahead_per_hand * count;
  moved_on_.notify_all();
}

std::optional<std::uint64_t> BlockQueue::claim() {
  std::unique_lock lock(mutex_);
  while (!over_) {
    if (has_room()) {
      slots_.push_back({.is_claimed = true});
      return end() - 1;
    }
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      if (!slots_[i].attempt && !std::exchange(slots_[i].is_claimed, true)) return front_ + i;
    }
    if (end() == limit_) break;
    moved_on_.wait(lock);
  }
  return std::nullopt;
}

std::optional<std::uint64_t> BlockQueue::lend(int rank, bool may_repeat) {
  constexpr int max_loans = 2;
  const std::scoped_lock lock(mutex_);
  if (over_) return std::nullopt;
  if (has_room()) {
    slots_.push_back({.loans = 1, .borrower = rank});
    return end() - 1;
  }
  for (std::size_t i = 0; may_repeat && i < slots_.size(); ++i) {
    Slot& slot = slots_[i];
    if (slot.attempt || slot.loans == max_loans || slot.borrower == rank) continue;
    ++slot.loans;
    slot.borrower = rank;
    return front_ + i;
  }
  return std::nullopt;
}

void BlockQueue::deliver(std::uint64_t index, Attempt attempt) {
  std::unique_lock lock(mutex_);
  if (over_ || index < front_ || index >= end() || slots_[index - front_].attempt) return;
  slots_[index - front_].attempt = std::move(attempt);
  if (!is_folding_) fold_ready(lock);
}

/// The others go on claiming and delivering while a block is folded.
void BlockQueue::fold_ready(std::unique_lock<std::mutex>& lock) {
  is_folding_ = true;
  while (!over_ && !slots_.empty() && slots_.front().attempt) {
    Attempt attempt = std::move(*slots_.front().attempt);
    slots_.pop_front();
    ++front_;
    lock.unlock();
    bool wants_more = false;
    try {
      wants_more = attempt.block && fold_(std::move(*attempt.block));
    } catch (...) {
      attempt.error = std::current_exception();
    }
    lock.lock();
    error_ = attempt.error;
    over_ = !wants_more || front_ == limit_;
    moved_on_.notify_all();
  }
  is_folding_ = false;
}

void BlockQueue::rethrow() const {
  const std::scoped_lock lock(mutex_);
  if (error_) std::rethrow_exception(error_);
}

}  // namespace relsim
