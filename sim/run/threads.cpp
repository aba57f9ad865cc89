#include "sim/run/threads.hpp"

#include <algorithm>
#include <atomic>
#include <future>

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "sim/run/block_queue.hpp"

#if defined(__SANITIZE_THREAD__)
#define RELSIM_PLAIN_THREADS
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define RELSIM_PLAIN_THREADS
#endif
#endif

namespace relsim {

// ThreadSanitizer cannot see how a packaged TBB orders its tasks. All that threads share is guarded
// by our own locks, so under it the same work runs on plain threads.
#ifdef RELSIM_PLAIN_THREADS

namespace {

thread_local int plain_threads = tbb::info::default_concurrency();

void on_threads(std::size_t count, const std::function<void()>& work) {
  std::vector<std::future<void>> all;
  for (std::size_t i = 0; i < count; ++i) {
    all.push_back(std::async(std::launch::async, with_threads, plain_threads, work));
  }
  for (std::future<void>& each : all) each.get();
}

void in_isolation(const std::function<void()>& work) { work(); }

}  // namespace

void with_threads(std::optional<int> threads, const std::function<void()>& work) {
  plain_threads = threads.value_or(tbb::info::default_concurrency());
  work();
}

int thread_count() { return plain_threads; }

#else

namespace {

/// Calls `work` this many times, each on a thread of its own if one is free.
void on_threads(std::size_t count, const std::function<void()>& work) {
  tbb::parallel_for(std::size_t{0}, count, [&](std::size_t /*thread*/) { work(); });
}

void in_isolation(const std::function<void()>& work) { tbb::this_task_arena::isolate(work); }

}  // namespace

void with_threads(std::optional<int> threads, const std::function<void()>& work) {
  const int count = threads.value_or(tbb::info::default_concurrency());
  const tbb::global_control allowance(tbb::global_control::max_allowed_parallelism,
                                      static_cast<std::size_t>(count));
  tbb::task_arena(count).execute(work);
}

int thread_count() { return tbb::this_task_arena::max_concurrency(); }

#endif

void for_each_in_parallel(std::size_t count, const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  on_threads(std::min(count, static_cast<std::size_t>(thread_count())), [&] {
    try {
      for (std::size_t index = next++; index < count; index = next++) work(index);
    } catch (...) {
      next = count;
      throw;
    }
  });
}

void run_blocks(const Experiment& experiment, const Plan& plan, std::uint64_t first,
                const Deadline& deadline, const std::function<bool(ReplicationBlock&&)>& fold,
                Helpers* helpers, std::string job) {
  BlockQueue queue(first, plan.block_limit(), fold);
  const Deadline until_over = deadline.or_when(queue.over());
  const auto compute = [&](std::uint64_t index,
                           std::unique_ptr<Replication>& replication) -> BlockQueue::Attempt {
    try {
      until_over.check();
      if (!replication) replication = experiment.make_replication();
      return {plan.run(index, *replication, until_over)};
    } catch (const OutOfTime&) {
      return {};
    } catch (...) {
      return {std::nullopt, std::current_exception()};
    }
  };

  const auto threads = static_cast<std::size_t>(thread_count());
  queue.add_workers(threads);
  const auto withdraw = [&queue](Helpers* from) { from->withdraw(queue); };
  std::unique_ptr<Helpers, decltype(withdraw)> offered(helpers, withdraw);
  if (offered) offered->offer(queue, std::move(job));
  // Isolated, or a thread that waits here could start on another point of a sweep and not return.
  in_isolation([&] {
    on_threads(threads, [&] {
      std::unique_ptr<Replication> replication;
      while (const auto index = queue.claim()) queue.deliver(*index, compute(*index, replication));
    });
  });
  offered.reset();
  queue.rethrow();
}

}  // namespace relsim
