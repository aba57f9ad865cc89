#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>

#include "sim/run/plan.hpp"

namespace relsim {

/// Hands out the numbers of blocks, and folds the blocks in that order however they come back.
/// A worker with no new block repeats one that another rank still owes, so nobody waits for a
/// slow or silent rank.
class BlockQueue {
 public:
  /// Returns whether more blocks are wanted. One thread at a time calls it.
  using Fold = std::function<bool(ReplicationBlock&& block)>;

  /// With neither a block nor an error, the time ran out. An error counts only if its block's turn
  /// comes: a block beyond the last needed must not matter.
  struct Attempt {
    std::optional<ReplicationBlock> block;
    std::exception_ptr error;
  };

  BlockQueue(std::uint64_t first, std::uint64_t limit, Fold fold);

  /// Lets the work run far enough ahead of the fold to keep this many more blocks under way.
  void add_workers(std::size_t count);

  /// A thread of this process calls this, and must deliver. It waits until there is a block to
  /// compute, and gives nothing at the end.
  std::optional<std::uint64_t> claim();
  /// Lends a block to another rank, which may never deliver. It does not wait.
  std::optional<std::uint64_t> lend(int rank, bool may_repeat);
  void deliver(std::uint64_t index, Attempt attempt);

  /// It is set when no more blocks are wanted.
  [[nodiscard]] const std::atomic<bool>& over() const { return over_; }
  /// Throws the error that ended the work, if one did.
  void rethrow() const;

 private:
  struct Slot {
    std::optional<Attempt> attempt;
    bool is_claimed = false;
    int loans = 0;
    int borrower = 0;
  };

  [[nodiscard]] std::uint64_t end() const { return front_ + slots_.size(); }
  [[nodiscard]] bool has_room() const { return slots_.size() < window_ && end() < limit_; }
  void fold_ready(std::unique_lock<std::mutex>& lock);

  Fold fold_;
  std::uint64_t limit_;
  std::atomic<bool> over_;

  mutable std::mutex mutex_;
  std::condition_variable moved_on_;
  std::uint64_t front_;
  std::deque<Slot> slots_;  ///< The blocks from `front_` on that have been handed out.
  std::size_t window_ = 0;
  bool is_folding_ = false;
  std::exception_ptr error_;
};

}  // namespace relsim
