#include "sim/run/threads.hpp"

#include <algorithm>
#include <atomic>
#include <exception>

#include <tbb/enumerable_thread_specific.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

namespace relsim {
namespace {

/// An error counts only if its block's turn comes: a block beyond the last needed must not matter.
struct Attempt {
  std::optional<Block> block;
  std::exception_ptr error;
};

}  // namespace

void with_threads(std::optional<int> threads, const std::function<void()>& work) {
  const int count = threads.value_or(tbb::info::default_concurrency());
  const tbb::global_control allowance(tbb::global_control::max_allowed_parallelism,
                                      static_cast<std::size_t>(count));
  tbb::task_arena(count).execute(work);
}

int thread_count() { return tbb::this_task_arena::max_concurrency(); }

void for_each_in_parallel(std::size_t count, const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  const auto workers = std::min(count, static_cast<std::size_t>(thread_count()));
  tbb::parallel_for(std::size_t{0}, workers, [&](std::size_t /*worker*/) {
    try {
      for (std::size_t index = next++; index < count; index = next++) work(index);
    } catch (...) {
      next = count;
      throw;
    }
  });
}

void run_blocks(const Experiment& experiment, const Plan& plan, std::uint64_t first,
                const Deadline& deadline, const std::function<bool(const Block&)>& fold) {
  constexpr std::size_t blocks_ahead_per_thread = 4;
  std::atomic<bool> over = false;
  const Deadline until_over = deadline.or_when(over);
  std::exception_ptr error;
  tbb::enumerable_thread_specific<std::unique_ptr<Replication>> replications;
  std::uint64_t next = first;

  const auto number = [&](tbb::flow_control& control) {
    if (next >= plan.block_limit() || until_over.passed()) control.stop();
    return next++;
  };
  const auto compute = [&](std::uint64_t index) -> Attempt {
    std::unique_ptr<Replication>& replication = replications.local();
    try {
      if (!replication) replication = experiment.make_replication();
      return {plan.run(index, *replication, until_over)};
    } catch (const OutOfTime&) {
      return {};
    } catch (...) {
      return {std::nullopt, std::current_exception()};
    }
  };
  const auto take = [&](const Attempt& attempt) {
    if (over) return;
    error = attempt.error;
    over = !attempt.block || !fold(*attempt.block);
  };

  using tbb::filter_mode;
  const auto threads = static_cast<std::size_t>(thread_count());
  // Isolated, or a thread that waits here could start on another point of a sweep and not return.
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_pipeline(
        blocks_ahead_per_thread * threads,
        tbb::make_filter<void, std::uint64_t>(filter_mode::serial_in_order, number) &
            tbb::make_filter<std::uint64_t, Attempt>(filter_mode::parallel, compute) &
            tbb::make_filter<Attempt, void>(filter_mode::serial_in_order, take));
  });
  if (error) std::rethrow_exception(error);
}

}  // namespace relsim
