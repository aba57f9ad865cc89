#include <cstdlib>
#include <string>
#include <vector>

#include <catch2/catch.hpp>

#include "sim/random/stream.hpp"
#include "tests/models/queue/helpers.hpp"
#include "tests/support/scenario.hpp"

namespace relsim::test {
namespace {

/// Draws a small Markov or Erlang network. Each feature spends some of an allowance for the size of
/// the chain, so that any few of them meet but the chain stays quick to solve.
class RandomNetwork {
 public:
  explicit RandomNetwork(int number)
      : stream_(StreamAddress(4) / static_cast<std::uint64_t>(number)) {
    stations_ = between(1, 3);
    sources_ = stations_ == 3 ? between(1, 2) : between(1, 3);
    allowance_ = stations_ == 1 ? 64 : stations_ == 2 ? 8 : 2;
  }

  std::string text() {
    std::string stations;
    std::string measures;
    for (int index = 0; index < stations_; ++index) stations += station(index, measures);
    std::string sources;
    for (int index = 0; index < sources_; ++index) sources += source(index);
    return queue_text(sources, stations, measures);
  }

 private:
  int between(int least, int most) {
    return least + static_cast<int>(stream_() % static_cast<std::uint64_t>(most - least + 1));
  }

  bool afford(double chance, int cost) {
    if (cost > allowance_ || !stream_.chance(chance)) return false;
    allowance_ /= cost;
    return true;
  }

  std::string law(double mean) {
    const double varied = mean * (0.7 + 0.6 * stream_.uniform());
    return fmt::format("{{law: erlang, shape: {}, mean: {:.3}}}", afford(0.3, 2) ? 2 : 1, varied);
  }

  /// The first feeds the first station, so that all stations are reached.
  std::string source(int index) {
    const int batch = stream_.chance(0.3) ? between(2, 3) : 1;
    const int to = index == 0 ? 0 : between(0, stations_ - 1);
    const int priority = between(0, 2);
    return fmt::format("s{}: {{to: q{}, batch: {}, priority: {}, every: {}}}, ", index, to, batch,
                       priority, law(batch * sources_));
  }

  std::string routes(int index) {
    const int back = between(0, index);
    std::string next = stream_.chance(0.4) ? fmt::format("q{}: 0.2, ", back) : "";
    if (index + 1 < stations_) next += fmt::format("q{}: 0.{}", index + 1, between(6, 8));
    return next.empty() ? "" : ", next: {" + next + "}";
  }

  std::string station(int index, std::string& measures) {
    const std::vector<std::string> orders{"priority", "preemptive", "preemptive", "fifo", "lifo"};
    const std::string& order = orders[static_cast<std::size_t>(between(0, 4))];
    const int servers = afford(0.5, 2) ? 2 : 1;
    const int places = between(0, stations_ == 3 ? 1 : 4 - stations_);
    std::string keys = fmt::format("order: {}, servers: {}, places: {}, service: {}", order,
                                   servers, places, law(servers));
    const bool breaks = afford(0.4, 2 * servers);
    if (breaks) keys += ", breakdown: {life: " + law(5);
    if (breaks) keys += ", repair: " + law(1) + "}";

    std::vector<std::string> words{"loss",        "throughput",   "idle",        "state(1)",
                                   "utilization", "in_system",    "wait",        "sojourn",
                                   "s0.loss",     "s0.sojourn",   "idle(3)",     "in_system(4)",
                                   "s0.wait",     "queue_length", "wait_offered"};
    if (order == "fifo" && !breaks && servers == 1) {
      words.insert(words.end(), {"wait_exceeds(0.5)", "wait_exceeds(0.2)", "wait_quantile(0.95)"});
    }
    for (int count = 0; count < 3; ++count) {
      const auto word = words.begin() + between(0, static_cast<int>(words.size()) - 1);
      measures += fmt::format("q{}.{}, ", index, *word);
      words.erase(word);
    }
    return fmt::format("q{}: {{{}{}}}, ", index, keys, routes(index));
  }

  Stream stream_;
  int stations_;
  int sources_;
  int allowance_;
};

}  // namespace

TEST_CASE("Simulation and exact value agree on random queue networks", "[queue][random]") {
  const auto [method, usual_number] =
      GENERATE(table<std::string, int>({{"auto", 150}, {"rare", 8}}));
  const char* const asked = std::getenv("RELSIM_RANDOM_MODELS");
  const int models = asked != nullptr ? std::stoi(asked) : usual_number;
  int measures = 0;
  int agreeing = 0;
  for (int number = 0; number < models; ++number) {
    const std::string yaml =
        RandomNetwork(number).text() + "run: {precision: 5%, method: " + method + "}\n";
    CAPTURE(number, yaml);
    for (const MeasureResult& result : run_text(yaml).measures) {
      CAPTURE(result.name);
      CHECK(result.verdict != Verdict::differs);
      ++measures;
      if (result.verdict == Verdict::agrees) ++agreeing;
    }
  }
  CHECK(agreeing >= 0.98 * measures);
}

}  // namespace relsim::test
