#include <cmath>
#include <regex>
#include <stdexcept>

#include <fmt/format.h>

#include "bench/bench.hpp"

namespace relsim::bench {
namespace {

/// Solves for a probability near 1, and checks it against a simulation.
Run solve_checked(const std::string& what, const std::string& scenario) {
  const test::ScratchFolder folder;
  const std::string file = folder.write("large.yaml", scenario);
  Run solved = run_relsim({"solve", file});
  const Run simulated = run_relsim({"run", file, "--no-exact", "--precision", "0.02"});
  const double shortfall = 1 - simulated.first_measure("estimate/value");
  check_answer(what, 1 - solved.first_measure("exact/value"), shortfall,
               5 * simulated.first_measure("estimate/std_error") / shortfall);
  return solved;
}

std::string grid_network(int side) {
  std::string parts;
  std::string links;
  int count = 0;
  const auto join = [&](int from, int to) {
    parts += fmt::format("  x{}: {{survival: 0.9}}\n", count);
    links += fmt::format("    x{}: [n{}, n{}]\n", count++, from, to);
  };
  for (int node = 0; node < side * side; ++node) {
    if (node % side + 1 < side) join(node, node + 1);
    if (node / side + 1 < side) join(node, node + side);
  }
  return fmt::format(
      "model: system\nmeasure: [reliability(1)]\nparts:\n{}"
      "system:\n  between: [n0, n{}]\n  network:\n{}",
      parts, side * side - 1, links);
}

/// No two parts are alike, so nothing is lumped: the chain has a state for each set of failed
/// parts.
std::string unlike_parts(int count) {
  std::string parts;
  std::vector<std::string> names;
  for (int part = 0; part < count; ++part) {
    names.push_back(fmt::format("p{}", part));
    parts += fmt::format(
        "  {}: {{life: {{law: exponential, mean: {}}}, repair: {{law: exponential, mean: {}}}, "
        "crew: shop, priority: {}}}\n",
        names.back(), 500 + 50 * part, 10 + part, part);
  }
  return fmt::format(
      "model: system\nmeasure: [availability]\nparts:\n{}"
      "crews: {{shop: {{size: 1, order: preemptive}}}}\nsystem: {{at_least: {}, of: [{}]}}\n",
      parts, count - 2, fmt::join(names, ", "));
}

double states_in(std::string method) {
  std::erase(method, ',');
  std::smatch found;
  if (!std::regex_search(method, found, std::regex("([0-9]+) states"))) {
    throw std::runtime_error("the method is no chain: " + method);
  }
  return std::stod(found[1]);
}

const Benchmark exact("exact", "large models solved exactly, whole process", [] {
  const Run grid = solve_checked("the grid", grid_network(8));
  report_at_most("8x8 grid network, corner to corner", grid.outcome.seconds, "s", 5);

  const std::string what = "18 unlike parts, one preemptive repairer: ";
  const Run chain = solve_checked("the chain", unlike_parts(18));
  report_at_least(what + "chain", states_in(chain.text("/points/0/measures/0/exact/method")),
                  "states", 200'000);
  report_at_most(what + "time", chain.outcome.seconds, "s", 30);
  report_at_most(what + "peak memory", chain.outcome.peak_megabytes, "MB", 2000);
});

}  // namespace
}  // namespace relsim::bench
