// Rare measures against exact values. The shapes in scenarios/rare are run with all the examples.
#include <catch2/catch.hpp>
#include <fmt/format.h>

#include "sim/run/threads.hpp"
#include "sim/study/compare.hpp"
#include "tests/support/scenario.hpp"

namespace relsim::test {
namespace {

std::string station(const std::string& every, const std::string& keys, const std::string& asked) {
  return fmt::format(
      "model: queue\nsources: {{s: {{every: {}, to: q}}}}\n"
      "stations: {{q: {{{}}}}}\nmeasure: [{}]\n",
      every, keys, asked);
}

std::string group(const std::string& keys, const std::string& asked) {
  return fmt::format(
      "model: system\nparts: {{unit: {{{}}}}}\ncrews: {{shop: {{size: 1}}}}\nmeasure: [{}]\n", keys,
      asked);
}

std::string shelf(const std::string& keys, const std::string& asked) {
  return fmt::format(
      "model: system\nstocks: {{k: {{demand: {{law: exponential, mean: 1}}, {}}}}}\nmeasure: "
      "[{}]\n",
      keys, asked);
}

std::string graph(const std::string& time, const std::string& key, double failure,
                  const std::string& asked) {
  return fmt::format(R"(
model: markov
time: {0}
states: [a, b, c, d]
up: [a, b, c]
transitions:
  - {{from: a, to: b, {1}: {2}}}
  - {{from: b, to: c, {1}: {2}}}
  - {{from: c, to: d, {1}: {2}}}
  - {{from: b, to: a, {1}: 0.5}}
  - {{from: c, to: b, {1}: 0.5}}
  - {{from: d, to: c, {1}: 0.5}}
measure: [{3}]
)",
                     time, key, failure, asked);
}

const std::string poisson = "{law: exponential, rate: 0.5}";
const std::string unit_service = "service: {law: exponential, mean: 1}";
const std::string small_buffer = station(poisson, "places: 38, " + unit_service, "q.loss");
const std::string ten_nines = group(
    "count: 4, need: 1, life: {law: exponential, mean: 7000}, "
    "repair: {law: exponential, mean: 10}, crew: shop",
    "unavailability");
const std::string worn_group = group(
    "count: 3, need: 1, life: {law: weibull, shape: 1.5, scale: 10000}, "
    "repair: {law: lognormal, mean: 9, sd: 4}",
    "unavailability");

TEST_CASE("A rare measure's 95% interval holds the truth for at least 88 of 100 seeds", "[rare]") {
  const auto [yaml, about] = GENERATE(
      table<std::string, double>({{small_buffer, 1e-12}, {ten_nines, 1e-10}, {worn_group, 1e-9}}));
  CAPTURE(yaml);
  const double truth = solve_text(yaml).measures[0].solution.exact->value;
  REQUIRE(truth == Approx(about).epsilon(0.2));
  int held = 0;
  for (int seed = 1; seed <= 100; ++seed) {
    const std::string run = fmt::format("run: {{precision: 15%, seed: {}}}", seed);
    const Estimate found = *simulate_text(yaml + run).measures[0].estimate;
    held += found.low <= truth && truth <= found.high ? 1 : 0;
  }
  CHECK(held >= 88);
}

TEST_CASE("Each kind of rare measure agrees with its exact value", "[rare]") {
  const std::string repaired =
      "count: 3, need: 1, life: {law: exponential, mean: 10000}, "
      "repair: {law: exponential, mean: 5}";
  const std::string yaml = GENERATE_REF(
      station("{law: exponential, rate: 0.7}", "clock: 1, places: 40", "q.loss, q.state(30)"),
      station("{law: erlang, shape: 2, mean: 2}", unit_service, "q.state(25)"),
      station(poisson, unit_service, "q.wait_exceeds(35)"),
      station("{law: exponential, rate: 3}", "places: 15, " + unit_service, "q.idle"),
      station(poisson, "places: 18, service: {law: uniform, min: 0.5, max: 1.5}", "q.loss"),
      station("{law: exponential, rate: 2}", "servers: 4, places: 25, " + unit_service, "q.loss"),
      group(repaired,
            "availability, mttf, failure_frequency, unreliability(100), unavailability(5000)"),
      group("count: 4, need: 1, life: {law: weibull, shape: 3, scale: 1000}", "reliability(100)"),
      group("count: 5, need: 2, survival: 0.999", "unreliability(1)"),
      shelf("spares: 18, resupply: {law: constant, value: 3}", "k.fill_rate, k.backorders"),
      shelf("spares: 16, refill_every: 3", "k.fill_rate"),
      shelf("spares: 20, resupply: {law: constant, value: 3}, reorder: {at: 14, quantity: 6}",
            "k.fill_rate"),
      group("count: 10, need: 1, survival: 0.7", "unreliability(1)"),
      "model: system\nparts: {a: {survival: 0.9999}, b: {" + repaired +
          "}}\n"
          "system: {parallel: [a, b]}\nmeasure: [unreliability(10)]\n",
      shelf("spares: 18", "k.sufficiency(3)"),
      graph("continuous", "rate", 1e-4,
            "availability, mttf, failure_frequency, mean_down_time, unreliability(100), "
            "unavailability(20), mean_availability(20), failures(50), d.probability"),
      graph("discrete", "probability", 2e-3,
            "unavailability, mttf, unreliability(10), d.probability(5)"));
  CAPTURE(yaml);
  const PointResult point = run_text(yaml + "run: {precision: 10%}");
  CHECK(point.finished);
  for (const MeasureResult& result : point.measures) {
    CAPTURE(result.name);
    CHECK(result.verdict == Verdict::agrees);
    CHECK(estimate(point, result.name).method != "plain");
  }
}

TEST_CASE("`method` forces the choice, and `auto` leaves common events to plain simulation",
          "[rare]") {
  const std::string common = station(poisson, "places: 5, " + unit_service, "q.loss");
  CHECK(estimate(run_text(common), "q.loss").method == "plain");
  const PointResult forced = run_text(common + "run: {method: rare, precision: 3%}");
  CHECK(estimate(forced, "q.loss").method == "exponential tilting");
  CHECK(forced.measures[0].verdict == Verdict::agrees);

  const PointResult plain = run_text(small_buffer + "run: {method: plain, replications: 64}");
  CHECK(plain.measures[0].verdict == Verdict::inconclusive);
  CHECK(estimate(plain, "q.loss").high > 1e-12);
}

TEST_CASE("A rare measure's digits depend on neither threads nor the exact value", "[rare]") {
  const std::string yaml = GENERATE(small_buffer, worn_group) + "run: {precision: 15%}";
  const Estimate first = *run_text(yaml).measures[0].estimate;
  for (const int threads : {1, 7}) {
    with_threads(threads, [&] {
      const Estimate again = *simulate_text(yaml).measures[0].estimate;
      CHECK(again.value == first.value);
      CHECK(again.high == first.high);
    });
  }
}

TEST_CASE("An overflow that a very rare breakdown causes is never reported without it", "[rare]") {
  const PointResult point =
      run_text(station(poisson,
                       "places: 40, breakdown: {life: {law: exponential, mean: 1e8}, "
                       "repair: {law: exponential, mean: 20}}, " +
                           unit_service,
                       "q.loss") +
               "run: {precision: 50%, max_time: 2 s}");
  CHECK(point.measures[0].verdict != Verdict::differs);
  CHECK((!point.finished || point.measures[0].verdict == Verdict::agrees));
}

TEST_CASE("A rare measure of a model that is wrong by a fifth is caught", "[rare]") {
  const std::string other =
      station(poisson, "places: 38, service: {law: exponential, mean: 1.005}", "q.loss");
  MeasureResult result = run_text(other + "run: {precision: 3%}").measures[0];
  CHECK(result.verdict == Verdict::agrees);
  result.solution = solve_text(small_buffer).measures[0].solution;
  CHECK(verdict_of(result) == Verdict::differs);
}

}  // namespace
}  // namespace relsim::test
