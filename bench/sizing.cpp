#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <fmt/format.h>

#include "bench/bench.hpp"

namespace relsim::bench {
namespace {

/// Throws unless the design is proven. The exit status may be 1, for no feasible design.
Run solve_proven(const std::string& scenario) {
  const test::ScratchFolder folder;
  Run run = run_relsim({"solve", folder.write("sized.yaml", scenario)}, 1);
  if (run.text("/sizing/proof") != "exact") throw std::runtime_error("the design is not proven");
  return run;
}

Run size_buffer(double load, const std::string& service) {
  return solve_proven(fmt::format(R"(model: queue
parameters: {{m: 1}}
sources: {{input: {{every: {{law: exponential, rate: {}}}, to: buffer}}}}
stations: {{buffer: {{places: m, service: {{{}}}}}}}
size: {{vary: {{m: {{from: 1, to: 100000}}}}, require: [buffer.loss <= 1e-9]}}
measure: [buffer.loss]
)",
                                  load, service));
}

const Benchmark buffer("buffer", "a buffer sized exactly over 1 to 100,000 places", [] {
  constexpr double load = 0.9998;
  const Run markov = size_buffer(load, "law: exponential, mean: 1");
  // The loss formula of M/M/1/m, solved for m.
  const double places = std::ceil(std::log(1e-9 / (1 - load + 1e-9 * load)) / std::log(load)) - 1;
  check_answer("M/M/1/m", markov.number("/sizing/objective"), places, 0);
  report_at_most(fmt::format("M/M/1/m at load {}: {} places", load, places), markov.outcome.seconds,
                 "s", 1);

  const Run regular = size_buffer(load, "law: constant, value: 1");
  report_at_most(
      fmt::format("M/D/1/m at load {}: {} places", load, regular.number("/sizing/objective")),
      regular.outcome.seconds, "s", 1);

  const Run overloaded = size_buffer(1.25, "law: constant, value: 1");
  check_answer("the overloaded buffer", overloaded.first_measure("exact/value"), 0.2, 1e-6);
  report_at_most("M/D/1/m at load 1.25: no design is feasible", overloaded.outcome.seconds, "s", 1);
});

constexpr int part_types = 200;
constexpr int max_spares = 40;
constexpr double kit_target = 0.95;

int price_of(int type) { return 3 + type * 29 % 61; }
double failures_of(int type) { return 0.1 + 0.025 * (type * 37 % 180); }

std::string kit_scenario() {
  std::string parameters, parts, stocks, vary, cost = "0";
  for (int type = 0; type < part_types; ++type) {
    parameters += fmt::format("  s{}: 0\n", type);
    parts += fmt::format("  p{0}: {{life: {{law: exponential, rate: {1}}}, stock: k{0}}}\n", type,
                         failures_of(type));
    stocks += fmt::format("  k{0}: {{spares: s{0}}}\n", type);
    vary += fmt::format("    s{}: {{from: 0, to: {}}}\n", type, max_spares);
    cost += fmt::format(" + {} * s{}", price_of(type), type);
  }
  return fmt::format(
      "model: system\nparameters:\n{}parts:\n{}stocks:\n{}measure: [reliability(1)]\n"
      "size:\n  require: [reliability(1) >= {}]\n  minimize: {}\n  vary:\n{}",
      parameters, parts, stocks, kit_target, cost, vary);
}

/// By the plain table of the best reliability for each whole budget.
double cheapest_kit(std::size_t max_cost) {
  std::vector<double> best(max_cost + 1, 1);
  for (int type = 0; type < part_types; ++type) {
    std::vector<double> next(best.size());
    double mass = std::exp(-failures_of(type));
    double enough = 0;
    for (int spares = 0; spares <= max_spares; ++spares) {
      enough += mass;
      mass *= failures_of(type) / (spares + 1);
      const std::size_t price = static_cast<std::size_t>(spares) * price_of(type);
      for (std::size_t cost = price; cost < next.size(); ++cost) {
        next[cost] = std::max(next[cost], best[cost - price] * enough);
      }
    }
    best = std::move(next);
  }
  return static_cast<double>(std::ranges::lower_bound(best, kit_target) - best.begin());
}

const Benchmark kit("kit", "the cheapest kit of 200 part types, proven", [] {
  const Run run = solve_proven(kit_scenario());
  const double cost = run.number("/sizing/objective");
  check_answer("relsim", cost, cheapest_kit(static_cast<std::size_t>(cost)), 0);
  report_at_most("reliability 0.95, up to 40 spares of each", run.outcome.seconds, "s", 10);
});

}  // namespace
}  // namespace relsim::bench
