#include "bench/bench.hpp"
#include "bench/contests.hpp"
#include "sim/base/deadline.hpp"

namespace relsim::bench {
namespace {

const Benchmark precision("precision", "time to a 0.1% interval on two threads, all included", [] {
  for (const Contest& contest : contests()) {
    std::vector<std::string> arguments{"run",  "--threads",   "2",    "--max-time",
                                       "300s", "--precision", "0.001"};
    arguments.insert(arguments.end(), contest.scenario.begin(), contest.scenario.end());
    const Run run = run_relsim(arguments);
    report(contest.model + ": time", run.outcome.seconds, "s");
    report(contest.model + ": events, warm-up included", run.events() / 1e6, "M");
  }
});

const Benchmark textbook("textbook", "time to the default 1% on two threads, all included", [] {
  for (const std::string name : {"standby_pair", "bridge", "repair_shop", "buffer_exponential"}) {
    const auto seconds = [&name] {
      return run_relsim({"run", "bench/scenarios/" + name + ".yaml", "--threads", "2"})
          .outcome.seconds;
    };
    report_at_most(name + ".yaml", interleaved_medians({seconds}, 3).front(), "s", 1);
  }
});

const Benchmark threads("threads", "two threads against two processes", [] {
  for (const Contest& contest : contests()) {
    const double events = contest.suits_lanes() ? 1.5e8 : 3e7;
    const auto two_threads = [&] {
      return run_relsim(contest.arguments(2 * events, 2)).outcome.seconds;
    };
    const auto two_processes = [&] {
      const double start = wall_seconds();
      test::Process other(test::relsim_command(contest.arguments(events)));
      run_relsim(contest.arguments(events));
      other.wait();
      return wall_seconds() - start;
    };
    const std::vector<double> seconds = interleaved_medians({two_threads, two_processes}, 3);
    report_at_least(contest.model, 100 * seconds[1] / seconds[0], "%", 90);
  }
});

const Benchmark memory("memory", "peak memory against the length of the run", [] {
  for (const Contest& contest : contests()) {
    const double brief = run_relsim(contest.arguments(5e6)).outcome.peak_megabytes;
    const double lengthy = run_relsim(contest.arguments(1.5e8)).outcome.peak_megabytes;
    report_at_most(contest.model + ": peak", lengthy, "MB", 50);
    report_at_most(contest.model + ": against a run 30 times shorter", lengthy / brief, "times",
                   1.1);
  }
});

}  // namespace
}  // namespace relsim::bench
