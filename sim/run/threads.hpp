#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "sim/run/plan.hpp"

namespace relsim {

class BlockQueue;

/// Runs `work` with this many threads at its disposal; by default one for each core.
void with_threads(std::optional<int> threads, const std::function<void()>& work);

/// How many threads are at the caller's disposal.
int thread_count();

/// Calls `work` with each number below `count`, in parallel, starting them in ascending order.
void for_each_in_parallel(std::size_t count, const std::function<void(std::size_t)>& work);

/// Other processes that compute blocks too.
class Helpers {
 public:
  virtual ~Helpers() = default;
  /// They borrow from the queue until it is withdrawn. `job` tells them what its blocks are.
  virtual void offer(BlockQueue& queue, std::string job) = 0;
  virtual void withdraw(BlockQueue& queue) = 0;
};

/// Computes the plan's blocks from `first` on, in parallel, and hands them to `fold` in the order
/// of their indices, until that returns false, the blocks end or the deadline passes. Threads and
/// helpers only decide who computes a block, so the digits never depend on them.
void run_blocks(const Experiment& experiment, const Plan& plan, std::uint64_t first,
                const Deadline& deadline, const std::function<bool(ReplicationBlock&&)>& fold,
                Helpers* helpers = nullptr, std::string job = "");

}  // namespace relsim
