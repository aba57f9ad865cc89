#include <fmt/format.h>

#include "bench/bench.hpp"

namespace relsim::bench {
namespace {

/// A turbine has two plain parts, or with `has_modes` a gearbox that fails in two ways.
std::string wind_farm(int turbines, bool has_modes) {
  const std::string repair = "repair: {law: lognormal, mean: 15, sigma: 0.8}, crew: fitters";
  const std::string wear = "life: {law: weibull, shape: 1.5, scale: 1000}";
  return fmt::format(
      "model: system\n"
      "parts:\n"
      "  gearbox: {{{0}, {1}, cost: {{failure: 900}}}}\n"
      "  converter: {{life: {{law: exponential, mean: 900}}, {0}}}\n"
      "crews: {{fitters: {{size: {2}, cost: 80}}}}\n"
      "blocks: {{turbine: {{series: [gearbox, converter]{3}}}}}\n"
      "system: {{copies: {4}, of: turbine, need: {5}}}\n"
      "rewards: {{output: 3 * turbine}}\n"
      "measure: [availability, turbine.availability, output, cost_rate]\n",
      repair, has_modes ? fmt::format("modes: {{teeth: {{{0}}}, bearing: {{{0}}}}}", wear) : wear,
      turbines / 10, has_modes ? ", while_down: stop" : "", turbines, turbines * 9 / 10);
}

void measure_copies(const std::string& name, bool has_modes) {
  const test::ScratchFolder folder;
  std::vector<std::function<double()>> contenders;
  for (const int turbines : {10, 1000}) {
    const std::string file =
        folder.write(fmt::format("{}.yaml", turbines), wind_farm(turbines, has_modes));
    const double event_rate = turbines * (has_modes ? 0.0063 : 0.0043);
    const auto run = [file, event_rate](double events) {
      return run_relsim({"run", file, "--no-exact", "--quiet", "--threads", "1", "--replications",
                         "32", "--warmup", "0", "--horizon",
                         fmt::format("{}", events / 32 / event_rate)});
    };
    // The difference of two runs leaves out the reading of the model.
    contenders.emplace_back([run] {
      const Run brief = run(1e6);
      const Run lengthy = run(1e7);
      return (lengthy.outcome.cpu_seconds - brief.outcome.cpu_seconds) /
             (lengthy.events() - brief.events());
    });
  }
  const std::vector<double> costs = interleaved_medians(contenders, 3);
  report(fmt::format("10 {}: cost of an event", name), costs[0] * 1e9, "ns");
  report_at_most(fmt::format("1000 {}: against 10", name), costs[1] / costs[0], "times", 1.5);
}

const Benchmark many_copies("copies", "cost of an event against the number of copies", [] {
  measure_copies("plain turbines", false);
  measure_copies("turbines with modes", true);
});

}  // namespace
}  // namespace relsim::bench
