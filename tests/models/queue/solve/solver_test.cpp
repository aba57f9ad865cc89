#include <cmath>
#include <string>
#include <vector>

#include <catch2/catch.hpp>

#include "tests/models/queue/helpers.hpp"
#include "tests/support/scenario.hpp"

namespace relsim::test {
namespace {

Approx closely(double value) { return Approx(value).epsilon(1e-9); }

double solved(const std::string& every, const std::string& station, const std::string& name) {
  return exact(solve_text(station_text(every, station, "q." + name)), "q." + name);
}

std::string served_at(double rate, const std::string& more = "") {
  return "service: " + exponential_law(rate) + ", " + more;
}

/// Two scenarios that are the same model, written so that different methods solve them.
void check_same_values(const std::string& first, const std::string& second) {
  const PointResult left = solve_text(first);
  const PointResult right = solve_text(second);
  for (const MeasureResult& result : left.measures) {
    CAPTURE(first, result.name);
    CHECK(exact(left, result.name) == closely(exact(right, result.name)));
    CHECK(result.solution.exact->method != measure(right, result.name).solution.exact->method);
  }
}

/// A station that breaks down once in 1e30 hours: none of the formulas for sound servers applies.
const std::string by_chain =
    ", breakdown: {life: {law: erlang, shape: 2, mean: 1e30}, repair: {law: exponential, rate: 1}}";

void check_simulation_agrees(const std::string& yaml) {
  const PointResult point = run_text(yaml + "run: {precision: 3%}\n");
  CHECK(point.finished);
  for (const MeasureResult& result : point.measures) {
    CAPTURE(yaml, result.name, result.solution.no_exact);
    CHECK(result.verdict == Verdict::agrees);
  }
}

}  // namespace

TEST_CASE("M/M/1/m keeps its digits at any load and size", "[queue]") {
  const auto loss = [](double load, int places) {
    return solved(exponential_law(load), served_at(1, fmt::format("places: {}", places)), "loss");
  };
  CHECK(loss(0.5, 995) == closely(std::ldexp(1.0, -997)));
  CHECK(loss(1, 100'000) == closely(1 / 100'002.0));
  CHECK(loss(1 + 1e-13, 8) == closely(0.1));
  CHECK(loss(1.25, 2'000'000'000) == closely(0.2));
}

TEST_CASE("Erlang B and C hold for a million servers", "[queue]") {
  const double offered = 999'000;
  double loss = 1;
  for (int servers = 1; servers <= 1'000'000; ++servers) {
    loss = offered * loss / (servers + offered * loss);
  }
  const std::string every = exponential_law(offered);
  CHECK(solved(every, "servers: 1e6, places: 0, service: " + constant_law(1), "loss") ==
        closely(loss));
  const double delayed = loss / (0.001 + 0.999 * loss);
  CHECK(solved(every, served_at(1, "servers: 1e6"), "wait_exceeds(0.002)") ==
        closely(delayed * std::exp(-2)));
  CHECK(solved(every, served_at(1, "servers: 1e6"), "wait_quantile(0.99)") ==
        closely(std::log(delayed / 0.01) / 1000));
  CHECK(solved(every, served_at(1, "servers: 1e6"), "wait_quantile(0.5)") == 0);
}

TEST_CASE("Level crossing reproduces M/M/1/m down to 1e-290 and under overload", "[queue]") {
  const std::string disguised =
      "{law: mixture, of: [{weight: 0.5, law: exponential, rate: 1}, "
      "{weight: 0.5, law: exponential, rate: 1 + 1e-15}]}";
  const auto [load, places] = GENERATE(table<double, int>(
      {{0.5, 960}, {0.01, 30}, {1, 20'000}, {1.3, 100'000}, {500, 3}, {0.9, 1}}));
  const std::string room = fmt::format(", places: {}", places);
  const std::string measures = "q.loss, q.wait, q.throughput, q.state(1)";
  const std::string markov =
      station_text(exponential_law(load), "service: " + exponential_law(1) + room, measures);
  check_same_values(markov,
                    station_text(exponential_law(load), "service: " + disguised + room, measures));
}

TEST_CASE("The formulas agree with the generated chain", "[queue]") {
  const std::string erlang = "{law: erlang, shape: 3, mean: 1}";
  const std::string means = "q.wait, q.in_system, q.utilization, q.idle, q.state(2)";
  const auto compare = [](const std::string& sources, const std::string& station,
                          const std::string& measures) {
    check_same_values(queue_text(sources, "q: {" + station + "}", measures),
                      queue_text(sources, "q: {" + station + by_chain + "}", measures));
  };
  const std::string poisson = "in: {to: q, every: " + exponential_law(0.6) + "}";
  const std::string regular = "in: {to: q, every: " + erlang + "}";
  compare(poisson, "places: 9, service: " + erlang, means + ", q.loss");
  compare(poisson, "service: " + erlang, means);
  compare(poisson, "servers: 2, service: " + exponential_law(0.5), means);
  compare(regular, "places: 6, service: " + exponential_law(0.9), means + ", q.loss");
  compare(regular, "service: " + exponential_law(1.7), means);
  compare(regular, "servers: 3, places: 0, service: " + exponential_law(0.4), "q.loss");
  compare(regular, "servers: 4, places: 3, service: " + exponential_law(0.3), means + ", q.loss");
  compare(regular, "servers: 3, service: " + exponential_law(0.6), means);

  const std::string classes = "a: {to: q, batch: 2, every: " + exponential_law(0.01) +
                              "}, b: {to: q, priority: 1, every: " + exponential_law(0.03) + "}";
  for (const std::string order : {"priority", "preemptive"}) {
    compare(classes, "order: " + order + ", service: {law: erlang, shape: 2, mean: 1}",
            "q.a.wait, q.b.sojourn, q.wait");
  }
}

TEST_CASE("Wait tails of M/D/1 follow Erlang's formula", "[queue]") {
  const double load = 0.7;
  const double t = 2.5;
  double within = 0;
  for (int k = 0; k <= 2; ++k) {
    within +=
        (1 - load) * std::pow(load * (k - t), k) / std::tgamma(k + 1) * std::exp(load * (t - k));
  }
  CHECK(solved(exponential_law(load), "service: " + constant_law(1), "wait_exceeds(2.5)") ==
        closely(1 - within));
  CHECK(solved(exponential_law(load), "places: 99, service: " + constant_law(1),
               "wait_exceeds(2.5)") == closely(1 - within));
}

TEST_CASE("Small clocked buffers lose what a hand count says", "[queue]") {
  // One cell is emptied at each tick, so all arrivals of a period but the first are lost.
  CHECK(solved(exponential_law(0.5), "clock: 1, places: 1", "loss") ==
        closely(1 + std::expm1(-0.5) / 0.5));
  CHECK(solved(exponential_law(0.5), "clock: 1, places: 100000", "wait") == closely(1));
  CHECK(solved(exponential_law(4), "clock: 1, places: 100000", "loss") == closely(0.75));
}

TEST_CASE("A large buffer with heavy-tailed service nears the unlimited one", "[queue]") {
  CHECK(solved(exponential_law(0.8), "places: 20000, service: {law: lognormal, mean: 1, sd: 0.7}",
               "wait") == closely(0.8 * 1.49 / 0.4));
}

TEST_CASE("Transients follow their closed forms", "[queue]") {
  CHECK(solved(exponential_law(3), "servers: unlimited, service: {law: uniform, min: 0, max: 2}",
               "in_system(1)") == closely(3 * 0.75));
  CHECK(solved(exponential_law(2), served_at(1, "places: 0"), "idle(0.5)") ==
        closely((1 + 2 * std::exp(-1.5)) / 3));
  // At load 1, M/M/1 is empty with probability exp(-2t) (I0(2t) + I1(2t)).
  CHECK(solved(exponential_law(1), served_at(1), "idle(4)") ==
        closely(std::exp(-8) * (std::cyl_bessel_i(0, 8) + std::cyl_bessel_i(1, 8))));
}

TEST_CASE("Simulation bears out the formulas for general laws", "[queue]") {
  const std::string poisson = exponential_law(0.7);
  const std::string all = "q.loss, q.idle, q.state(2), q.wait, q.wait_offered, q.utilization";
  for (const std::string law :
       {"{law: weibull, shape: 0.6, mean: 1}", "{law: triangular, min: 0.2, mode: 0.5, max: 2}",
        "{law: normal, mean: 1, sd: 0.01}", "{law: empirical, values: [0, 1, 1, 3], shift: 0.1}"}) {
    check_simulation_agrees(station_text(poisson, "places: 2, service: " + law, all));
    check_simulation_agrees(station_text(law, served_at(1.2, "places: 2"),
                                         all + ", q.wait_exceeds(1), q.wait_quantile(0.9)"));
  }
  const std::string tails = ", q.wait_exceeds(0.4), q.wait_exceeds(1.7), q.wait_quantile(0.9)";
  check_simulation_agrees(station_text(poisson, "clock: 1, places: 3", all + tails));
  check_simulation_agrees(
      station_text(poisson, "places: 3, service: " + constant_law(1), all + tails));
  check_simulation_agrees(station_text(poisson, "clock: 1", "q.idle, q.state(2), q.in_system"));
  check_simulation_agrees(station_text(
      poisson,
      "service: {law: uniform, min: 0, max: 1}, breakdown: {life: {law: exponential, mean: 9}, "
      "repair: {law: constant, value: 2}}",
      "q.wait, q.in_system"));

  const std::string classes = "a: {to: q, batch: 3, every: " + exponential_law(0.1) +
                              "}, b: {to: q, priority: 1, every: " + exponential_law(0.3) + "}";
  for (const std::string station :
       {"order: fifo, clock: 1", "clock: 1", "order: lifo, service: {law: constant, value: 1}"}) {
    check_simulation_agrees(queue_text(classes, "q: {" + station + "}", "q.a.wait, q.b.wait"));
  }
}

TEST_CASE("An urgent class has its wait though the station is overloaded", "[queue]") {
  const std::string classes = "a: {to: q, every: " + exponential_law(0.5) +
                              "}, b: {to: q, priority: 1, every: " + exponential_law(2) + "}";
  for (const std::string more :
       {"", "order: preemptive", "servers: 2", "servers: 2, order: preemptive"}) {
    check_simulation_agrees(
        queue_text(classes, "q: {" + served_at(1, more) + "}", "q.a.sojourn, q.throughput"));
  }
}

TEST_CASE("A Jackson network feeds a general station with Poisson arrivals", "[queue]") {
  const std::string yaml = queue_text(
      "in: {to: p, every: " + exponential_law(0.5) + "}",
      "p: {" + served_at(2, "next: {think: 0.5, q: 0.5}") +
          "}, think: {servers: unlimited, service: {law: constant, value: 3}, next: {p: 1}}, "
          "q: {service: {law: constant, value: 1}}",
      "p.in_system, p.wait_exceeds(1), think.state(2), q.wait");
  const PointResult point = solve_text(yaml);
  CHECK(exact(point, "p.in_system") == closely(1));
  CHECK(exact(point, "think.state(2)") == closely(std::exp(-1.5) * 1.5 * 1.5 / 2));
  CHECK(exact(point, "q.wait") == closely(0.5));
  check_simulation_agrees(yaml);
}

TEST_CASE("Where no method holds, the reason and an approximation are given", "[queue]") {
  const auto solution_for = [](const std::string& servers) {
    return solve_text(station_text("{law: uniform, min: 0, max: 4}",
                                   servers + "service: " + constant_law(1), "q.wait"))
        .measures.front()
        .solution;
  };
  const Solution single = solution_for("");
  CHECK_FALSE(single.exact);
  CHECK_THAT(single.no_exact, Catch::Contains("`in` is not exponential or Erlang"));
  CHECK(single.approximations.at(0).method == "Kingman");
  CHECK(single.approximations.at(0).value == closely(1 / 6.0));
  CHECK(solution_for("servers: 2, ").approximations.at(0).method == "Allen-Cunneen");
}

}  // namespace relsim::test
