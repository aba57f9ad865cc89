#include <cstdlib>

#include <fmt/format.h>

#include "bench/bench.hpp"

namespace relsim::bench {
namespace {

const std::string three_quantiles = R"(
model: queue
sources: {input: {every: {law: gamma, shape: 2, mean: 1.2}, to: b}}
stations: {b: {servers: 2, places: 6, service: {law: lognormal, mean: 2, sd: 2}}}
measure: [b.wait_quantile(0.5), b.wait_quantile(0.99), b.wait_quantile(0.9999)]
)";

/// RELSIM_BENCH_SECONDS shortens it, for a trial.
void measure_quantile_memory() {
  const char* wish = std::getenv("RELSIM_BENCH_SECONDS");
  const double seconds = wish != nullptr ? std::stod(wish) : 600;
  const test::ScratchFolder folder;
  const std::string file = folder.write("quantiles.yaml", three_quantiles);
  const auto run_for = [&](double time) {
    return run_relsim({"run", file, "--precision", "1e-9", "--threads", "2", "--max-time",
                       fmt::format("{}s", time)},
                      3);
  };
  const Run early = run_for(seconds / 4);
  const Run late = run_for(seconds);
  report_at_most(fmt::format("three quantiles: peak memory after {:g} s", seconds),
                 late.outcome.peak_megabytes, "MB", 50);
  report_at_most("against a quarter of that time",
                 late.outcome.peak_megabytes / early.outcome.peak_megabytes, "times", 1.25);
  const auto median_field = [&](const std::string& name) {
    return late.first_measure("estimate/" + name);
  };
  report("half-width of the median",
         50 * (median_field("high") - median_field("low")) / median_field("value"), "%");
}

const Benchmark quantile_memory("quantiles", "memory of quantiles over a run of 10 minutes",
                                measure_quantile_memory);

}  // namespace
}  // namespace relsim::bench
