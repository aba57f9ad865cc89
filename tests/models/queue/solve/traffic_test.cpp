#include <cmath>
#include <string>
#include <vector>

#include <catch2/catch.hpp>

#include "tests/models/queue/helpers.hpp"
#include "tests/support/scenario.hpp"

namespace relsim::test {
namespace {

struct Known {
  std::string measure;
  double value;
};

/// `method` is a part of the name of the method that gives the first value.
void check_known(const std::string& sources, const std::string& stations, const std::string& method,
                 const std::vector<Known>& known) {
  std::string names;
  for (const Known& each : known) names += each.measure + ", ";
  const PointResult point = solve_text(queue_text(sources, stations, names));
  for (const auto& [name, value] : known) {
    CAPTURE(sources, stations, name);
    CHECK(exact(point, name) == Approx(value).epsilon(1e-9));
  }
  CHECK_THAT(point.measures.front().solution.exact->method, Catch::Contains(method));
}

std::string poisson_to(const std::string& station, double rate, const std::string& more = "") {
  return fmt::format("{{every: {}, to: {}, {}}}", exponential_law(rate), station, more);
}

std::string markov_service(double rate, const std::string& more) {
  return fmt::format("{{service: {}, {}}}", exponential_law(rate), more);
}

/// As a schedule of one phase, the servers of a station keep every formula away.
void check_formula_against_chain(const std::string& sources, const std::string& stations,
                                 const std::string& measures) {
  std::string scheduled;
  std::size_t copied = 0;
  for (std::size_t at = 0; (at = stations.find("servers:", copied)) != std::string::npos;) {
    const std::size_t end = stations.find('}', at);
    scheduled +=
        fmt::format("{}phases: {{all: {{lasts: {}, {}}}}}", stations.substr(copied, at - copied),
                    exponential_law(1), stations.substr(at, end - at));
    copied = end;
  }
  scheduled += stations.substr(copied);
  const PointResult formula = solve_text(queue_text(sources, stations, measures));
  const PointResult chain = solve_text(queue_text(sources, scheduled, measures));
  for (const MeasureResult& result : formula.measures) {
    CAPTURE(sources, stations, result.name);
    CHECK(exact(formula, result.name) == Approx(exact(chain, result.name)).epsilon(1e-9));
    CHECK_THAT(result.solution.exact->method, !Catch::Contains("Markov"));
    CHECK_THAT(measure(chain, result.name).solution.exact->method, Catch::Contains("Markov"));
  }
}

}  // namespace

TEST_CASE("The classic results for traffic come out", "[queue][traffic]") {
  check_known("a: " + poisson_to("q", 4),
              "q: " + markov_service(1.0 / 3, "servers: 11, patience: " + exponential_law(0.5)),
              "Erlang A",
              {{"q.abandoned", 0.171050793433},
               {"q.service_level(1/3)", 0.553083924873},
               {"q.wait_exceeds(1)", 0.101384617422}});
  check_known("a: " + poisson_to("q", 36), "q: " + markov_service(10, "servers: 4, patience: 0.25"),
              "M/M/c+G", {{"q.abandoned", 0.0392052823858}, {"q.wait", 0.0802024253897}});
  check_known(
      "a: " + poisson_to("q", 4, "size: {law: empirical, values: [1, 4, 8], weights: [5, 3, 2]}"),
      "q: {servers: unlimited, capacity: 32, service: {law: lognormal, mean: 2, sd: 2}}", "Kaufman",
      {{"q.loss", 0.132535458509},
       {"q.in_system", 6.93971633193},
       {"q.byte_loss", 0.225918653151}});
  check_known("a: " + poisson_to("q", 14),
              "q: {order: shared, service: {law: pareto, shape: 1.5, mean: 0.05}}",
              "processor sharing", {{"q.sojourn", 1.0 / 6}, {"q.in_system_quantile(0.9)", 6}});
  check_known(
      "a: " + poisson_to("q", 0.2,
                         "size: {law: empirical, values: [64, 576, 1500], weights: [11, 6, 3]}"),
      "q: {bandwidth: 125 B/h}", "Pollaczek", {{"q.wait", 9.15178333333}});
  check_known(
      "a: " + poisson_to("q", 2) + ", b: " + poisson_to("q", 5, "priority: 1"),
      "q: " + markov_service(3, "servers: 3"), "priorities",
      {{"q.b.wait_exceeds(1)", 0.130862847202}, {"q.a.wait_quantile(0.9)", 0.258656376377}});
  check_known(
      "a: " + poisson_to("p", 2) + ", b: {every: " + exponential_law(1) + ", route: [p, q, p]}",
      "p: " + markov_service(6, "next: {r: 0.5}") + ", q: " + markov_service(2, "") +
          ", r: " + markov_service(3, ""),
      "BCMP", {{"b.sojourn", 2}, {"a.sojourn", 0.75}});
}

TEST_CASE("A closed network has the values of mean value analysis, at any size",
          "[queue][traffic]") {
  const int population = GENERATE(25, 20'000);
  const double think = population / 5.0;
  const std::vector<double> demands{0.04 / 0.3, 0.06 * 0.7 / 0.3};
  std::vector<double> items(2);
  double throughput = 0;
  for (int users = 1; users <= population; ++users) {
    for (std::size_t i = 0; i < 2; ++i) items[i] = demands[i] * (1 + items[i]);
    throughput = users / (think + items[0] + items[1]);
    for (double& each : items) each *= throughput;
  }
  check_known(
      fmt::format("users: {{population: {}, every: {{law: lognormal, mean: {}, sd: 1}}, to: cpu}}",
                  population, think),
      "cpu: {order: shared, service: {law: constant, value: 0.04}, next: {disk: 0.7}}, disk: " +
          markov_service(1 / 0.06, "next: {cpu: 1}"),
      "convolution",
      {{"users.throughput", throughput},
       {"cpu.in_system", items[0]},
       {"disk.in_system", items[1]}});
}

TEST_CASE("The chain gives bursts, batches, push-out, blocking and a first loss",
          "[queue][traffic]") {
  const std::string bursts = fmt::format(
      "phases: {{calm: {{lasts: {}, every: {}}}, burst: {{lasts: {}, every: {}}}}}",
      exponential_law(0.05), exponential_law(0.05), exponential_law(0.2), exponential_law(0.4));
  check_known("a: {count: 4, to: q, " + bursts + "}", "q: " + markov_service(1, "places: 49"),
              "255 states", {{"q.loss", 1.31422812264e-09}});
  check_known("a: " + poisson_to("q", 0.2, "batch: {law: geometric, mean: 4}"),
              "q: " + markov_service(1, "places: 15"), "17 states",
              {{"q.loss", 0.135862810768}, {"q.wait", 6.42210728011}});
  check_known(
      "a: " + poisson_to("q", 0.55) + ", b: " + poisson_to("q", 0.5, "priority: 1"),
      "q: " + markov_service(1, "places: 4, when_full: push_out"), "Markov",
      {{"q.b.loss", 0.353351028472}, {"q.a.wait", 1.54158423893}, {"b.sojourn", 3.3970389669}});
  check_known("a: " + poisson_to("p", 1),
              "p: " + markov_service(1.5, "places: 3, next: {q: 1}") +
                  ", q: " + markov_service(1.2, "places: 1, when_full: block, next: {r: 1}") +
                  ", r: " + markov_service(1.3, "places: 0, when_full: block"),
              "Markov", {{"p.blocked", 0.3726394763}, {"a.sojourn", 5.98392064485}});
  check_known("a: " + poisson_to("[p, q]", 150, "pick: shortest"),
              "p: " + markov_service(100, "places: 5") + ", q: " + markov_service(70, "places: 3"),
              "Markov", {{"a.loss", 0.0517076806445}, {"a.sojourn", 0.0301770080753}});
  check_known("a: " + poisson_to("q", 0.8), "q: " + markov_service(1, "places: 9"), "Markov",
              {{"q.overflow(100)", 0.353060708907}, {"q.time_to_overflow", 211.038304567}});
}

TEST_CASE("A loss of 1e-200 to random batches keeps its digits", "[queue][traffic]") {
  // Above the first level, geometric batches give geometric levels. The last one is cut short.
  const double rate = 0.1;
  const double ratio = 0.5 + rate;
  const int room = 900;
  const double empty = 1 / (1 + rate * (1 - std::pow(ratio, room)) / (1 - ratio));
  check_known("a: " + poisson_to("q", rate, "batch: {law: geometric, mean: 2}"),
              "q: " + markov_service(1, fmt::format("places: {}", room - 1)), "Markov",
              {{"q.loss", empty * std::pow(ratio, room)}});
}

TEST_CASE("A roster of fixed phases is followed through its period", "[queue][traffic]") {
  const auto hour = [](const std::string& name, const std::string& keys) {
    return fmt::format("{}: {{lasts: 60, {}}}, ", name, keys);
  };
  check_known(
      "calls: {to: q, phases: {" + hour("a", "every: " + exponential_law(20.0 / 60)) +
          hour("b", "every: " + exponential_law(50.0 / 60)) +
          hour("c", "every: " + exponential_law(0.5)) + "}}",
      "q: " + markov_service(1.0 / 6, "places: 4, patience: " + exponential_law(0.1) +
                                          ", phases: {" + hour("a", "servers: 3") +
                                          hour("b", "servers: 5") + hour("c", "servers: 2") + "}"),
      "periodic",
      {{"q.loss", 0.0603790335541},
       {"q.c.wait", 3.33161842327},
       {"q.b.abandoned", 0.102193878291},
       {"q.c.service_level(2)", 0.267251791909},
       {"q.service_level(2)", 0.578481649041}});
}

TEST_CASE("The formulas for traffic agree with the generated chain", "[queue][traffic]") {
  const std::string two =
      "a: " + poisson_to("q", 0.5, "size: 100") + ", b: " + poisson_to("q", 0.3, "size: 300");
  check_formula_against_chain(
      two, "q: {capacity: 700, service: {law: exponential, mean: 1.5}, servers: 2}",
      "q.byte_loss, q.b.loss, q.a.wait, q.b.wait_exceeds(1), q.state(3), b.sojourn_quantile(0.9)");
  check_formula_against_chain(
      two,
      "q: {capacity: 700, order: shared, service_of: {a: " + exponential_law(3) +
          "}, service: {law: exponential, mean: 2}, servers: 1}",
      "q.loss, q.a.wait, q.b.sojourn, q.queue_length");
  check_formula_against_chain(two,
                              "q: {patience: " + exponential_law(0.7) +
                                  ", service: {law: exponential, mean: 3}, servers: 2}",
                              "q.abandoned, q.sojourn, q.a.service_level(1), a.sojourn, "
                              "a.sojourn_exceeds(4), q.wait_quantile(0.9)");
  check_formula_against_chain(
      "a: " + poisson_to("q", 0.2) + ", b: " + poisson_to("q", 0.2, "priority: 1"),
      "q: {service: {law: exponential, mean: 1}, servers: 2}",
      "q.b.wait_exceeds(2), q.wait_quantile(0.99), b.sojourn_exceeds(3)");
  check_formula_against_chain("a: " + poisson_to("p", 0.2),
                              "p: {next: {q: 0.7}, service: {law: exponential, mean: 1}, servers: "
                              "2}, q: {service: {law: exponential, mean: 0.5}, servers: 1}",
                              "a.sojourn_exceeds(3), a.sojourn");
  check_formula_against_chain(
      "a: " + poisson_to("p", 0.5, "population: 3") +
          ", b: " + poisson_to("q", 0.2, "population: 2"),
      "p: {next: {q: 0.6}, service: {law: exponential, mean: 1}, servers: 2}, q: {next: {p: 0.3}, "
      "service: {law: exponential, mean: 0.7}, servers: 1}",
      "a.throughput, b.sojourn, q.a.wait, q.wait_exceeds(1), p.b.wait_exceeds(0.2), p.state(2)");
  check_formula_against_chain(
      "a: " + poisson_to("q", 0.3, "population: 2") + ", b: " + poisson_to("q", 0.1),
      "q: {service: {law: exponential, mean: 1}, servers: 2}",
      "q.b.wait, q.a.wait_exceeds(1), q.state(3), a.throughput");
}

TEST_CASE("A deadlock and a size that is kept have no exact value", "[queue][traffic]") {
  const auto reason = [](const std::string& sources, const std::string& stations) {
    return solve_text(queue_text(sources, stations, "q.wait")).measures.front().solution.no_exact;
  };
  CHECK_THAT(reason("a: " + poisson_to("p", 1),
                    "p: " + markov_service(2, "places: 1, when_full: block, next: {q: 0.5}") +
                        ", q: " + markov_service(1, "places: 0, when_full: block, next: {p: 1}")),
             Catch::Contains("deadlock"));
  CHECK_THAT(reason("a: " + poisson_to("p", 1, "size: {law: exponential, mean: 100}"),
                    "p: {bandwidth: 300 B/h, next: {q: 1}}, q: {bandwidth: 200 B/h}"),
             Catch::Contains("keeps its size"));
}

}  // namespace relsim::test
