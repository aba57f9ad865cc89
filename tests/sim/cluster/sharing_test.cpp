// Threads, ranks and the store in one process, where ThreadSanitizer sees all of it.
#include <deque>
#include <future>
#include <thread>

#include <catch2/catch.hpp>

#include "models/kinds.hpp"
#include "sim/cluster/coordinator.hpp"
#include "sim/cluster/helper.hpp"
#include "sim/cluster/message.hpp"
#include "sim/run/block_queue.hpp"
#include "sim/run/execution_context.hpp"
#include "sim/study/study.hpp"

namespace relsim {
namespace {

const std::string searched_sweep = R"(
model: queue
parameters: {seats: 0, gap: 1}
sources: {in: {every: {law: gamma, shape: 2, mean: gap}, to: b}}
stations: {b: {servers: 2, places: seats, service: {law: lognormal, mean: 2, sd: 2}}}
sweep: {gap: [1.2, 1.4]}
size: {vary: {seats: {from: 0, to: 8}}, require: [b.loss <= 10%]}
measure: [b.loss]
run: {precision: 3%}
)";

/// All that a search decided and measured.
std::vector<double> searched_in(ExecutionContext& context) {
  Scenario scenario(searched_sweep, "test.yaml", model_kinds());
  scenario.work_in(context, "test");
  std::vector<double> numbers;
  with_threads(2, [&] {
    for (const PointResult& point : Study(scenario).run(Sides::simulated_only).points) {
      numbers.push_back(point.measures[0].estimate.value().value);
      numbers.push_back(static_cast<double>(point.sizing->events));
      for (const TriedDesign& each : point.sizing->designs)
        numbers.push_back(each.measures[0].value().value);
    }
  });
  return numbers;
}

class PostOffice {
 public:
  class Box : public Link {
   public:
    Box(PostOffice& office, int rank) : office_(&office), rank_(rank) {}
    void send(int rank, std::string bytes) override {
      const std::scoped_lock lock(office_->mutex_);
      office_->packets_[rank].push_back({rank_, std::move(bytes)});
    }
    std::optional<Packet> receive() override {
      const std::scoped_lock lock(office_->mutex_);
      std::deque<Packet>& mine = office_->packets_[rank_];
      if (mine.empty()) return std::nullopt;
      Packet packet = std::move(mine.front());
      mine.pop_front();
      return packet;
    }

   private:
    PostOffice* office_;
    int rank_;
  };

 private:
  std::mutex mutex_;
  std::map<int, std::deque<Link::Packet>> packets_;
};

TEST_CASE("A rank that never answers holds nobody up, and ranks change no digit", "[threads]") {
  PostOffice office;
  PostOffice::Box first(office, 0);
  PostOffice::Box sound(office, 1);
  PostOffice::Box silent(office, 2);
  silent.send(0, to_bytes(Message{Message::Kind::ready, 0, 3}));
  CancellationToken cancellation;
  std::thread helper([&] { help_coordinator(sound, model_kinds(), 2, cancellation); });

  ExecutionContext alone;
  ExecutionContext shared;
  std::string warnings;
  {
    Coordinator coordinator(first, 3, std::nullopt, cancellation,
                            [&](const std::string& line) { warnings += line; });
    shared.helpers = &coordinator;
    CHECK(searched_in(shared) == searched_in(alone));
    CHECK(coordinator.blocks_received() > 0);
  }
  dismiss_helpers(first, 3);
  helper.join();
  CHECK(warnings.empty());
  int tasks_owed = 0;
  while (const auto packet = silent.receive())
    tasks_owed += from_bytes<Message>(packet->bytes).kind == Message::Kind::task ? 1 : 0;
  CHECK(tasks_owed == 6);
}

TEST_CASE("A signal to another rank cancels the coordinator's run", "[threads][cancellation]") {
  PostOffice office;
  PostOffice::Box first(office, 0);
  PostOffice::Box second(office, 1);
  CancellationToken of_first;
  CancellationToken of_second;
  std::thread helper([&] { help_coordinator(second, model_kinds(), 1, of_second); });
  {
    const Coordinator coordinator(first, 2, std::nullopt, of_first, [](const std::string&) {});
    of_second.cancel(15);
    const Deadline limit = Deadline::after(30).cancelled_by(of_first);
    while (!limit.passed()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  dismiss_helpers(first, 2);
  helper.join();
  CHECK(of_first.reason() == 15);
}

TEST_CASE("A stored search is replayed to the same decisions without computing a block",
          "[threads]") {
  struct Counter : Helpers {
    std::atomic<int> offers = 0;
    void offer(BlockQueue& /*queue*/, std::string /*job*/) override { ++offers; }
    void withdraw(BlockQueue& /*queue*/) override {}
  };
  Store store;
  Counter counter;
  ExecutionContext context;
  context.store = &store;
  context.helpers = &counter;
  auto first = std::async(std::launch::async, [&] { return searched_in(context); });
  while (first.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready) {
    context.keep_running_work();
    context.progress_reports();
    store.take_changes();
  }
  CHECK(counter.offers.exchange(0) > 4);
  CHECK(searched_in(context) == first.get());
  CHECK(counter.offers == 0);
}

}  // namespace
}  // namespace relsim
