#include <cmath>

#include <fmt/format.h>

#include "bench/bench.hpp"

namespace relsim::bench {
namespace {

/// Runs on one thread. Exit status 3 is that of plain simulation which has seen no event.
Run run_rare(const std::string& scenario, std::vector<std::string> flags) {
  flags.insert(flags.begin(), {"run", "scenarios/rare/" + scenario + ".yaml", "--threads", "1"});
  return run_relsim(flags, 3);
}

/// Times the work to a given error, which is the same for any length of run.
double variance_times_seconds(const Run& run) {
  return std::pow(run.first_measure("estimate/std_error"), 2) * run.outcome.seconds;
}

// Plain simulation sees no such event, so its variance cannot be measured. It is taken at its very
// best: every arrival, of which it makes as many a second as measured, an independent trial.
const Benchmark rare_gain("rare", "gain over plain simulation, in variance times time", [] {
  for (const auto& [name, scenario, sets] :
       std::vector<std::tuple<std::string, std::string, std::string>>{
           {"a buffer, by tilting", "buffer_overflow", "m=116"},
           {"a tandem, by splitting", "tandem", "m=38"}}) {
    const Run rare = run_rare(scenario, {"--set", sets, "--precision", "5%"});
    const Run plain = run_rare(scenario, {"--set", sets, "--method", "plain", "--max-time", "1s"});
    const double loss = rare.first_measure("exact/value");
    check_answer(name, rare.first_measure("estimate/value"), loss, 0.15);
    const double trials_per_second = plain.events() / 2 / plain.outcome.seconds;
    report_at_least(fmt::format("{}, at {:.1e}", name, loss),
                    loss / trials_per_second / variance_times_seconds(rare), "times", 1e5);
  }
});

const Benchmark studies("queue-studies", "time to the answer of each study of queues", [] {
  for (const char* study :
       {"router_port", "clock_domain_fifo", "production_line", "call_centre_roster"}) {
    const Run run = run_relsim({"run", fmt::format("scenarios/studies/{}.yaml", study)});
    report_at_most(study, run.outcome.seconds, "s", 20);
  }
});

const Benchmark rare_growth("rarity", "time to 5% on a buffer, as its loss p gets rarer", [] {
  const std::vector<int> places{54, 85, 116, 147, 178};
  std::vector<double> losses(places.size());
  std::vector<std::function<double()>> runs;
  runs.reserve(places.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    runs.emplace_back([&, i] {
      const Run run = run_rare("buffer_overflow", {"--set", fmt::format("m={}", places[i])});
      losses[i] = run.first_measure("exact/value");
      check_answer("the buffer", run.first_measure("estimate/value"), losses[i], 0.15);
      return run.outcome.seconds;
    });
  }
  const std::vector<double> seconds = interleaved_medians(runs);
  for (std::size_t i = 0; i < places.size(); ++i)
    report(fmt::format("p = {:.0e}", losses[i]), seconds[i], "s");
  const double power = std::log(seconds.back() / seconds.front()) /
                       std::log(std::log(losses.back()) / std::log(losses.front()));
  report_at_most("grows as log(1/p) to the power", power, "", 3);
});

}  // namespace
}  // namespace relsim::bench
