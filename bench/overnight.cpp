#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <thread>

#include <fmt/format.h>

#include "bench/bench.hpp"
#include "sim/base/deadline.hpp"

namespace relsim::bench {
namespace {

const std::string night_model = R"(
model: queue
parameters: {gap: 1.2}
sources: {input: {every: {law: gamma, shape: 2, mean: gap}, to: b}}
stations: {b: {servers: 2, places: 6, service: {law: lognormal, mean: 2, sd: 2}}}
)";
/// Quantiles give the largest tallies, and so the largest checkpoints.
const std::string night_queue = night_model + "measure: [b.loss, b.wait, b.wait_quantile(0.99)]\n";

void measure_checkpoints() {
  const test::ScratchFolder folder;
  const std::string file = folder.write("queue.yaml", night_queue);
  // Whole runs differ by more than 2% by chance. So checkpoints are written 100 times as often as
  // usual, and their cost is then scaled back.
  constexpr double usual_seconds = 10;
  constexpr double often_seconds = 0.1;
  int runs = 0;
  const auto speed = [&](double every) {
    return [&, every] {
      std::vector<std::string> arguments{"run", file, "--precision", "1e-9", "--max-time", "4s"};
      if (every > 0) {
        arguments.insert(arguments.end(), {"--out", folder.path(std::to_string(++runs)),
                                           "--checkpoint-every", fmt::format("{}s", every)});
      }
      const Run run = run_relsim(arguments, 3);
      return run.events() / run.number("/points/0/seconds");
    };
  };
  const std::vector<double> speeds = interleaved_medians({speed(0), speed(often_seconds)});
  const double loss = 100 * (1 - speeds[1] / speeds[0]);
  report("speed lost to a checkpoint every 0.1 s", loss, "%");
  // A checkpoint that outlasts the gap makes the next one later, so the time between two is more.
  report_at_most("the same checkpoints every 10 s",
                 loss * often_seconds / usual_seconds / (1 - loss / 100), "%", 2);
}

void measure_many_files() {
  constexpr int files = 1000;
  const test::ScratchFolder folder;
  std::filesystem::create_directory(folder.path("batch"));
  for (int i = 0; i < files; ++i) {
    folder.write(
        fmt::format("batch/{:04}.yaml", i),
        fmt::format("model: system\nmeasure: [availability, mttf]\nrun: {{precision: 3%}}\n"
                    "parts:\n  pump:\n    count: 2\n    need: 1\n"
                    "    life: {{law: exponential, mean: {}}}\n"
                    "    repair: {{law: exponential, mean: 20}}\n",
                    100 + i / 10.0));
  }
  const std::vector<std::string> arguments{"run", folder.path("batch"), "--out",
                                           folder.path("out")};
  const Run fresh = run_relsim(arguments);
  const Run resumed = run_relsim(arguments);
  const std::string summary = test::read_file(folder.path("out/summary.txt"));
  if (summary.find(": 1,000 ok") == std::string::npos) throw std::runtime_error(summary);
  report("1000 files in one batch", fresh.outcome.seconds, "s");
  report("1000 files: peak memory", fresh.outcome.peak_megabytes, "MB");
  report("1000 files: checkpoint",
         static_cast<double>(file_size(std::filesystem::path(folder.path("out/checkpoint")))) / 1e6,
         "MB");
  report("1000 files again, from the checkpoint", resumed.outcome.seconds, "s");
}

double peak_megabytes_of(const test::Process& process) {
  const std::string status = test::read_file(fmt::format("/proc/{}/status", process.id()));
  const std::string_view key = "VmHWM:";
  return std::stod(status.substr(status.find(key) + key.size())) * 1024 / 1e6;
}

/// RELSIM_BENCH_SECONDS shortens it, for a trial.
void measure_memory() {
  const char* wish = std::getenv("RELSIM_BENCH_SECONDS");
  const double seconds = wish != nullptr ? std::stod(wish) : 600;
  const test::ScratchFolder folder;
  const auto command = [&](const std::string& name, const std::string& scenario) {
    return test::relsim_command({"run", folder.write(name + ".yaml", scenario), "--precision",
                                 "1e-9", "--max-time", "1d", "--out", folder.path(name),
                                 "--checkpoint-every", fmt::format("{}s", seconds / 60)});
  };
  const test::Process means(command("means", night_model + "measure: [b.loss, b.wait]\n"));
  test::Process quantile(command("quantile", night_queue));
  const auto peaks_after = [&](double share) {
    std::this_thread::sleep_for(std::chrono::duration<double>(share * seconds));
    return std::pair(peak_megabytes_of(means), peak_megabytes_of(quantile));
  };
  const auto early = peaks_after(0.125);
  const auto late = peaks_after(0.875);
  const double sent = wall_seconds();
  quantile.send(SIGTERM);
  if (quantile.wait().status != 128 + SIGTERM) throw std::runtime_error("the run ended by itself");
  report_at_most("from SIGTERM to the end of the process", wall_seconds() - sent, "s", 2);
  report(fmt::format("means: peak memory after {:g} s", seconds), late.first, "MB");
  report_at_most("means: against an eighth of that time", late.first / early.first, "times", 1.25);
  report(fmt::format("a quantile: peak memory after {:g} s", seconds), late.second, "MB");
}

const Benchmark overnight("overnight", "cost of checkpoints, and a batch of 1000 files", [] {
  measure_checkpoints();
  measure_many_files();
});

const Benchmark endurance("endurance", "memory over a run of 10 minutes", measure_memory);

}  // namespace
}  // namespace relsim::bench
