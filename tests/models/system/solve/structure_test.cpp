#include <random>

#include <fmt/format.h>

#include "models/system/solve/structure/network.hpp"
#include "tests/models/system/solve/checks.hpp"

namespace relsim::test {
namespace {

std::string repeated(int times, const std::string& pattern) {
  std::string text;
  for (int index = 0; index < times; ++index) text += fmt::format(fmt::runtime(pattern), index);
  return text;
}

std::string grid(int side, const std::string& part, const std::string& between) {
  std::string links;
  int count = 0;
  for (int node = 0; node < side * side; ++node) {
    for (const int next : {node % side + 1 < side ? node + 1 : side * side, node + side}) {
      if (next < side * side) links += fmt::format("    x{}: [n{}, n{}]\n", count++, node, next);
    }
  }
  return "parts:\n" + repeated(count, "  x{}: {" + part + "}\n") + "system:\n  network:\n" + links +
         "  between: " + between;
}

constexpr unsigned members = 9;

/// Its members are drawn with repetition, so one may be several links, or a link and a node.
system::Network random_network(std::mt19937& engine) {
  system::Network network;
  const std::size_t vertices = 2 + engine() % 5;
  for (std::size_t vertex = 0; vertex < vertices; ++vertex) {
    network.vertices.emplace_back();
    if (engine() % 4 == 0) network.vertices.back().member = engine() % members;
    if (vertex + 1 == vertices || (vertex > 0 && engine() % 3 == 0))
      network.targets.push_back(vertex);
  }
  for (std::size_t link = 0; link < vertices + engine() % 6; ++link) {
    const std::size_t from = link % vertices;
    network.links.push_back({engine() % members, from,
                             (from + 1 + engine() % (vertices - 1)) % vertices, engine() % 3 == 0});
  }
  return network;
}

}  // namespace

TEST_CASE("The frontier method agrees with a search in every state", "[system][solve]") {
  std::mt19937 engine(7);
  for (int trial = 0; trial < 150; ++trial) {
    const system::Network network = random_network(engine);
    DecisionDiagram diagram{Deadline()};
    const auto up = [&](system::NodeId member) {
      return diagram.variable(static_cast<unsigned>(member));
    };
    const DecisionDiagram::Ref root = system::network_diagram(network, up, diagram, Deadline());
    int disagreements = 0;
    for (unsigned state = 0; state < 1U << members; ++state) {
      const auto is_up = [state](std::size_t member) { return (state >> member) % 2 == 1; };
      DecisionDiagram::Ref ref = root;
      while (ref > DecisionDiagram::always) {
        ref = is_up(diagram[ref].variable) ? diagram[ref].high : diagram[ref].low;
      }
      disagreements +=
          (ref == DecisionDiagram::always) != system::is_connected(network, is_up) ? 1 : 0;
    }
    CAPTURE(trial);
    REQUIRE(disagreements == 0);
  }
}

TEST_CASE("A grid of rare links is connected by its spanning trees and shortest paths",
          "[system][solve]") {
  // The 4 x 4 grid has 100,352 spanning trees of 15 links; the 6 x 6 has 252 paths of 10.
  ExactSystem(grid(4, "{survival: 1e-12}", "all")).check("reliability(1)", 100352e-180);
  ExactSystem(grid(6, "{survival: 1e-12}", "[n0, n35]")).check("reliability(1)", 252e-120);
}

TEST_CASE("A network that is too wide is refused", "[system][solve]") {
  ExactSystem(grid(32, "{survival: 0.9}", "all")).check_no_exact("reliability(1)", "nodes wide");
}

TEST_CASE("Thousands of parts in series are one exponential life", "[system][solve]") {
  const ExactSystem series("parts:\n" +
                           repeated(3000, "  p{}: {{life: {{law: exponential, rate: 1e-18}}}}\n"));
  series.check("unreliability(1)", 3e-15);
  series.check("mttf", 1 / 3e-15);
}

TEST_CASE("Repaired groups are solved one by one", "[system][solve]") {
  constexpr int groups = 60;
  const std::string group =
      "  g{0}: {{count: 2, need: 1, life: {{law: exponential, rate: 0.01}}, "
      "repair: {{law: exponential, rate: 1}}, crew: c{0}}}\n";
  const ExactSystem plant(
      "parts:\n" + repeated(groups, group) + "crews:\n" + repeated(groups, "  c{}: {{size: 1}}\n") +
      "rewards:\n  units: 0" + repeated(groups, " + g{}") + "\n  output: system * (0" +
      repeated(groups, " + g{}") + ")\n  product: 1" + repeated(groups, " * g{}"));
  const double total = 1 + 0.02 + 0.0002;
  const double up = 1.02 / total;
  const double units = 2.02 / total;
  plant.check("availability", std::pow(up, groups));
  plant.check("mean_up_time", 1.02 / (groups * 0.0002));
  plant.check("reliability(100)", std::pow(plant("g0.reliability(100)"), groups));
  plant.check("hazard(100)", groups * plant("g0.hazard(100)"));
  plant.check("units", groups * units);
  plant.check("output", groups * units * std::pow(up, groups - 1));
  plant.check("product", std::pow(units, groups));
}

TEST_CASE("Only what can influence the subject is looked at", "[system][solve]") {
  const ExactSystem plant(R"(
parts:
  urgent: {life: {law: weibull, shape: 2, mean: 90}, repair: {law: constant, value: 10}, crew: shop}
  other: {count: 2, life: {law: weibull, shape: 2, mean: 90}, repair: {law: constant, value: 10}, crew: shop, priority: 1}
crews:
  shop: {size: 1, order: preemptive})");
  plant.check("urgent.availability", 0.9);
  plant.check_no_exact("other.availability", "neither exponential nor Erlang");
  // No repair begins before the first failure. The least of three such lives is one of them.
  plant.check("mttf", 90 / std::sqrt(3));
}

TEST_CASE("A module may show several correlated nodes", "[system][solve]") {
  const ExactSystem plant(R"(
parts:
  a: {life: {law: exponential, rate: 1}, repair: {law: exponential, rate: 2}, crew: shop}
  b: {life: {law: exponential, rate: 1}, repair: {law: exponential, rate: 2}, crew: shop}
  x: {life: {law: weibull, shape: 3, mean: 3}, repair: {law: constant, value: 1}}
crews:
  shop: {size: 1}
system: {parallel: [a, {series: [b, x]}]})");
  // None, one or both of a and b are down with probabilities 0.4, 0.4 and 0.2.
  plant.check("unavailability", 0.2 + 0.2 * 0.25);
  plant.check("failure_frequency", (0.2 + 0.4 * 0.25) + 0.2 * 0.75 + 0.2 / 4);
}

}  // namespace relsim::test
