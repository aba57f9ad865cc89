// The coordinator's cost for each block. A second MPI rank answers every task at once, so that the
// coordinator alone sets the pace.
#include <cstdlib>
#include <filesystem>
#include <sstream>
#include <stdexcept>
#include <thread>

#include <fmt/format.h>

#include "bench/bench.hpp"
#include "cli/mpi/launch.hpp"
#include "sim/cluster/coordinator.hpp"
#include "sim/cluster/message.hpp"
#include "sim/run/block_queue.hpp"
#include "tests/support/mpi.hpp"

namespace relsim::bench {
namespace {

constexpr std::uint64_t pretended_threads = 64;

/// Ten sums, and for a quantile a histogram of so many values.
ReplicationBlock pretended_block(int values) {
  Sample sample{{std::vector<double>(10, 1), std::vector<Histogram>(values > 0 ? 1 : 0)}, 1, 1};
  Stream stream;
  for (int i = 0; i < values; ++i) sample.sums.histograms[0].add(stream.uniform());
  return {{sample}, 1, 1};
}

void answer_at_once(cli::World& world) {
  std::string answer;
  Message done{Message::Kind::done};
  world.send(0, to_bytes(Message{Message::Kind::ready, 0, pretended_threads}));
  while (true) {
    const auto letter = world.receive();
    if (!letter) continue;
    const auto order = from_bytes<Message>(letter->bytes);
    if (order.kind == Message::Kind::quit) return;
    if (order.kind == Message::Kind::job) {
      done.block = pretended_block(std::stoi(order.text));
      answer = to_bytes(done);
    } else if (order.kind == Message::Kind::task) {
      const std::string start = to_bytes(done.kind, order.job, order.number);
      world.send(0, answer.replace(0, start.size(), start));
    }
  }
}

double seconds_for_each_block(Coordinator& coordinator, int values, std::uint64_t blocks) {
  Tally tally;
  BlockQueue queue(0, blocks, [&](ReplicationBlock&& block) {
    for (const Sample& sample : block.samples) tally.add(sample);
    return true;
  });
  const double start = wall_seconds();
  coordinator.offer(queue, std::to_string(values));
  while (!queue.over()) std::this_thread::sleep_for(std::chrono::milliseconds(2));
  coordinator.withdraw(queue);
  return (wall_seconds() - start) / static_cast<double>(blocks);
}

int coordinate() {
  CancellationToken cancellation;
  Coordinator coordinator(*cli::launched_world(), 2, std::nullopt, cancellation,
                          [](const std::string&) {});
  const std::vector<double> costs =
      interleaved_medians({[&] { return seconds_for_each_block(coordinator, 0, 100'000); },
                           [&] { return seconds_for_each_block(coordinator, 10'000, 200); }});
  report("a block of 10 sums", costs[0] * 1e6, "us");
  report("the same with a histogram of 10000 values", costs[1] * 1e6, "us");
  return 0;
}

const Benchmark cluster("cluster", "the coordinator's cost for each block", [] {
  if (std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr) {
    cli::run_on_ranks(coordinate, answer_at_once);
    return;
  }
  const std::string self = std::filesystem::read_symlink("/proc/self/exe");
  const test::Outcome outcome = test::Process(test::on_ranks(2, {self, "cluster"})).wait();
  if (outcome.status != 0) throw std::runtime_error(outcome.out + outcome.err);
  // The ranks print titles of their own.
  std::istringstream lines(outcome.out);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("  ")) fmt::print("{}\n", line);
  }
});

}  // namespace
}  // namespace relsim::bench
