#include "sim/cluster/helper.hpp"

#include <condition_variable>
#include <deque>
#include <map>
#include <thread>
#include <utility>

#include "sim/cluster/message.hpp"
#include "sim/cluster/remote_job.hpp"
#include "sim/run/threads.hpp"

namespace relsim {
namespace {

/// One thread talks to the coordinator, and the others compute.
class Helper {
 public:
  Helper(Link& link, std::span<const ModelKind> kinds, int usual_threads)
      : link_(&link), scenarios_(kinds), usual_threads_(usual_threads) {}
  Helper(const Helper&) = delete;
  Helper& operator=(const Helper&) = delete;

  ~Helper() {
    for (const auto& [number, job] : jobs_) job->drop();
    {
      const std::scoped_lock lock(mutex_);
      is_closing_ = true;
    }
    has_tasks_.notify_all();
    if (workers_.joinable()) workers_.join();
  }

  void talk(const CancellationToken& cancellation) {
    bool told_of_interrupt = false;
    for (PollingPause pause;;) {
      const std::optional<Link::Packet> packet = link_->receive();
      if (packet) {
        Message message = from_bytes<Message>(packet->bytes);
        if (message.kind == Message::Kind::quit) return;
        obey(std::move(message));
      }
      if (cancellation.is_cancelled() && !std::exchange(told_of_interrupt, true)) {
        reply({Message::Kind::interrupted, 0, static_cast<std::uint64_t>(cancellation.reason())});
      }
      std::unique_lock lock(mutex_);
      const auto wait = pause.after(packet || just_sent_);
      if (wait.count() > 0) has_replies_.wait_for(lock, wait, [&] { return !replies_.empty(); });
      std::vector<std::string> replies = std::exchange(replies_, {});
      lock.unlock();
      just_sent_ = !replies.empty();
      for (std::string& bytes : replies) link_->send(coordinating_rank, std::move(bytes));
    }
  }

 private:
  struct Task {
    std::shared_ptr<RemoteJob> job;
    Message answer;
  };

  void obey(Message message) {
    if (message.kind == Message::Kind::start) {
      start(message);
    } else if (message.kind == Message::Kind::job) {
      jobs_[message.job] = std::make_shared<RemoteJob>(std::move(message.text), scenarios_);
    } else if (message.kind == Message::Kind::drop) {
      jobs_.at(message.job)->drop();
      jobs_.erase(message.job);
    } else if (message.kind == Message::Kind::task) {
      const std::scoped_lock lock(mutex_);
      tasks_.push_back({jobs_.at(message.job), {Message::Kind::done, message.job, message.number}});
      has_tasks_.notify_one();
    }
  }

  void start(const Message& order) {
    if (order.text != this_build().hex()) {
      complain("its relsim or its mathematics library is not the same as that of rank 0");
      return;
    }
    const int threads = order.number > 0 ? static_cast<int>(order.number) : usual_threads_;
    workers_ = std::thread([this, threads] {
      with_threads(threads, [&] {
        for_each_in_parallel(static_cast<std::size_t>(threads), [&](std::size_t) { work(); });
      });
    });
    reply({Message::Kind::ready, 0, static_cast<std::uint64_t>(threads)});
  }

  std::optional<Task> next_task() {
    std::unique_lock lock(mutex_);
    has_tasks_.wait(lock, [&] { return is_closing_ || !tasks_.empty(); });
    if (is_closing_) return std::nullopt;
    Task task = std::move(tasks_.front());
    tasks_.pop_front();
    return task;
  }

  void work() {
    while (std::optional<Task> task = next_task()) {
      try {
        task->answer.block = task->job->compute(task->answer.number);
      } catch (const OutOfTime&) {
        // It is no longer wanted.
      } catch (const std::exception& error) {
        complain(error.what());
      }
      reply(task->answer);
    }
  }

  void complain(std::string text) { reply({Message::Kind::complaint, 0, 0, std::move(text)}); }

  void reply(const Message& message) {
    std::string bytes = to_bytes(message);
    const std::scoped_lock lock(mutex_);
    replies_.push_back(std::move(bytes));
    has_replies_.notify_one();
  }

  Link* link_;
  LatestScenario scenarios_;
  int usual_threads_;
  std::map<std::uint64_t, std::shared_ptr<RemoteJob>> jobs_;
  bool just_sent_ = false;

  std::mutex mutex_;
  std::condition_variable has_tasks_;
  std::condition_variable has_replies_;
  std::deque<Task> tasks_;
  std::vector<std::string> replies_;
  bool is_closing_ = false;
  std::thread workers_;
};

}  // namespace

void help_coordinator(Link& link, std::span<const ModelKind> kinds, int usual_threads,
                      const CancellationToken& cancellation) {
  Helper(link, kinds, usual_threads).talk(cancellation);
}

}  // namespace relsim
