#include <fmt/format.h>

#include "bench/bench.hpp"
#include "bench/plain_loop.hpp"
#include "sim/run/deadline.hpp"

namespace relsim::bench {
namespace {

struct Contest {
  std::string model;
  std::vector<std::string> scenario;
  double horizon;  ///< Of the plain loop: some ten million events.
  std::function<LoopResult(double horizon)> loop;
  double target;
};

Run run_on_one_thread(const Contest& contest, double total_horizon) {
  constexpr int replications = 32;
  std::vector<std::string> arguments{"run",
                                     "--no-exact",
                                     "--threads",
                                     "1",
                                     "--replications",
                                     std::to_string(replications),
                                     "--warmup",
                                     "20000",
                                     "--horizon",
                                     fmt::format("{}", total_horizon / replications)};
  arguments.insert(arguments.end(), contest.scenario.begin(), contest.scenario.end());
  return run_relsim(arguments);
}

void hold(const Contest& contest) {
  constexpr double tolerance = 0.05;
  double loop_answer = 0;
  const auto loop = [&] {
    const double start = wall_seconds();
    const LoopResult result = contest.loop(contest.horizon);
    loop_answer = result.answer;
    return static_cast<double>(result.events) / (wall_seconds() - start);
  };
  const auto engine = [&] {
    const Run run = run_on_one_thread(contest, 3 * contest.horizon);
    check_answer("relsim", run.first_measure("estimate/value"), loop_answer, tolerance);
    return run.events() / run.outcome.seconds;
  };
  const std::vector<double> speeds = interleaved_medians({loop, engine});
  report(contest.model + ": plain loop", speeds[0] / 1e6, "M events/s");
  report(contest.model + ": relsim", speeds[1] / 1e6, "M events/s");
  report_at_least(contest.model + ": ratio", speeds[1] / speeds[0], "times", contest.target);
}

std::vector<Contest> contests() {
  const auto queue = [](int servers, double target) {
    return Contest{
        fmt::format("M/M/{} at load 0.9", servers),
        {"bench/scenarios/queue.yaml", "--set", fmt::format("servers={}", servers)},
        6e6 / servers,
        [servers](double horizon) { return plain_queue(servers, 0.9 * servers, horizon); },
        target};
  };
  return {queue(1, 1.3),
          queue(4, 2.2),
          {"100 units, 2 repairers",
           {"bench/scenarios/repair_shop.yaml"},
           4e7,
           plain_repair_shop,
           2.5}};
}

const Benchmark speed("speed", "events per second on one thread, whole process", [] {
  for (const Contest& contest : contests()) hold(contest);
});

const Benchmark memory("memory", "peak memory against the length of the run", [] {
  for (const Contest& contest : contests()) {
    const double brief = run_on_one_thread(contest, contest.horizon / 2).outcome.peak_megabytes;
    const double lengthy = run_on_one_thread(contest, 15 * contest.horizon).outcome.peak_megabytes;
    report_at_most(contest.model + ": peak", lengthy, "MB", 50);
    report_at_most(contest.model + ": against a run 30 times shorter", lengthy / brief, "times",
                   1.1);
  }
});

}  // namespace
}  // namespace relsim::bench
