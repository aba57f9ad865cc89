#include <cmath>

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include "sim/random/stream.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scenario.hpp"

namespace relsim::test {
namespace {

using Catch::Contains;

const std::string two_states = "model: markov\nstates: [good, bad]\n";
const std::string never_repaired =
    two_states + "up: [good]\ntransitions: [{from: good, to: bad, rate: 2}]\n";
const std::string by_steps =
    two_states + "time: discrete\nup: [good]\ntransitions:\n" +
    "- {from: good, to: bad, probability: 0.1}\n- {from: bad, to: good, probability: 0.3}\n";

void check_both(const PointResult& point, std::string_view name, double truth) {
  CAPTURE(name);
  CHECK(exact(point, name) == Approx(truth).epsilon(1e-10));
  check_estimate(point, name, truth);
}

/// A ring, so that every measure exists, with random chords.
std::string random_graph(std::uint64_t seed, bool discrete) {
  Stream stream{StreamAddress(seed)};
  const std::uint64_t size = 3 + stream() % 3;
  std::string states = "s0";
  std::string transitions;
  for (std::uint64_t from = 0; from < size; ++from) {
    if (from > 0) states += fmt::format(", s{}", from);
    for (const std::uint64_t ahead : {std::uint64_t{1}, 1 + stream() % (size - 1)}) {
      transitions += fmt::format("- {{from: s{}, to: s{}, {}: {}}}\n", from, (from + ahead) % size,
                                 discrete ? "probability" : "rate", 0.05 + 0.4 * stream.uniform());
    }
  }
  return fmt::format("model: markov\ntime: {}\nstates: [{}]\ntransitions:\n{}",
                     discrete ? "discrete" : "continuous", states, transitions);
}

}  // namespace

TEST_CASE("simulation and solver agree on every measure of random graphs", "[markov]") {
  const auto seed = GENERATE(range(0, 8));
  const std::string graph = random_graph(seed, seed % 2 == 1);
  const PointResult point = run_text(graph + R"(up: [s0, s1]
initial: {s0: 0.6, s1: 0.3, s2: 0.1}
rewards: {profit: {s0: 5, s2: -1}}
run: {precision: 3%}
measure: [reliability(3), unreliability(1), mttf, life_sd, life_quantile(0.7), density(2),
  hazard(2), availability, unavailability, availability(0), unavailability(4),
  mean_availability(5), interval_reliability(2), mtbf, mean_down_time, failure_frequency,
  failures(7), s1.probability, s2.probability(2), profit, profit(1)]
)");
  for (const MeasureResult& result : point.measures) {
    CAPTURE(graph, result.name);
    CHECK(result.verdict == Verdict::agrees);
  }
}

TEST_CASE("a discrete chain counts steps", "[markov]") {
  const PointResult point = run_text(by_steps + R"(run: {precision: 2%}
measure: [bad.probability(2), reliability(3), mttf, life_sd, density(1), hazard(4), failures(2),
  mean_availability(2), interval_reliability(2), mean_down_time, life_quantile(0.25)]
)");
  check_both(point, "bad.probability(2)", 0.9 * 0.1 + 0.1 * 0.7);
  check_both(point, "reliability(3)", 0.729);
  check_both(point, "mttf", 10);
  check_both(point, "life_sd", std::sqrt(90));
  check_both(point, "density(1)", 0.09);
  check_both(point, "failures(2)", 0.1 + 0.09);
  check_both(point, "mean_availability(2)", 0.95);
  check_both(point, "interval_reliability(2)", 0.75 * 0.81);
  check_both(point, "mean_down_time", 1 / 0.3);
  CHECK(estimate(point, "hazard(4)").value == Approx(0.1));
  CHECK(exact(point, "life_quantile(0.25)") == 3);
  CHECK(measure(point, "mttf").kind == MeasureKind::number);
}

TEST_CASE("the long run is the mean over the ends, however late they come", "[markov]") {
  const std::string effort = GENERATE("{precision: 2%}", "{replications: 1, horizon: 1e5}");
  const PointResult point = run_text(R"(model: markov
states: [new, dead, on, off]
up: [new, on]
transitions:
- {from: new, to: dead, rate: 1e-12}
- {from: new, to: on, rate: 3e-12}
- {from: on, to: off, rate: 1}
- {from: off, to: on, rate: 2}
measure: [availability, dead.probability, new.probability, failure_frequency]
run: )" + effort);
  check_both(point, "availability", 0.5);
  check_both(point, "dead.probability", 0.25);
  check_both(point, "failure_frequency", 0.5);
  CHECK(estimate(point, "new.probability").high == 0);
}

TEST_CASE("a slow passage between two busy regions is waited for", "[markov]") {
  const PointResult point = run_text(R"(model: markov
states: [a, b, c, d]
up: [a, b]
transitions: [{from: a, to: b, rate: 1}, {from: b, to: a, rate: 1}, {from: a, to: c, rate: 2e-4},
              {from: c, to: d, rate: 1}, {from: d, to: c, rate: 1}, {from: c, to: a, rate: 2e-4}]
measure: [availability]
run: {precision: 20%}
)");
  check_both(point, "availability", 0.5);
}

TEST_CASE("what the graph leaves nothing to chance about is settled at once", "[markov]") {
  const PointResult point = run_text(R"(model: markov
time: discrete
states: [a, b, c, d]
up: [a, b, c]
transitions: [{from: a, to: b, probability: 0.5}, {from: b, to: c, probability: 1},
              {from: c, to: d, probability: 1}]
measure: [reliability(2), failures(2), mean_availability(3), c.probability(1), availability,
          failure_frequency, density(0)]
run: {max_time: 5 s}
)");
  CHECK(point.finished);
  for (const MeasureResult& result : point.measures) {
    CAPTURE(result.name);
    CHECK(result.verdict == Verdict::agrees);
    CHECK(result.estimate->half_width() == 0);
  }
}

TEST_CASE("a cycle is never ready for longer than its up steps last", "[markov]") {
  const PointResult point = run_text(R"(model: markov
time: discrete
states: [a, b, c]
up: [a, b]
transitions: [{from: a, to: b, probability: 1}, {from: b, to: c, probability: 1},
              {from: c, to: a, probability: 1}]
measure: [interval_reliability(1), interval_reliability(2)]
)");
  check_both(point, "interval_reliability(1)", 1.0 / 3);
  CHECK(estimate(point, "interval_reliability(2)").high == 0);
}

TEST_CASE("a life that may be endless still has its early quantiles", "[markov]") {
  const std::string graph = R"(model: markov
states: [new, safe, bad]
up: [new, safe]
transitions: [{from: new, to: safe, rate: 1}, {from: new, to: bad, rate: 1}]
run: {precision: 3%}
)";
  check_both(run_text(graph + "measure: [life_quantile(0.25)]"), "life_quantile(0.25)",
             std::log(2) / 2);
  CHECK_THAT(refusal(graph + "measure: [life_quantile(0.5)]"), Contains("is only 0.5"));
  CHECK_THAT(refusal(graph + "measure: [mttf]"), Contains("from `safe` no down state"));
}

TEST_CASE("the usual measures are those that exist", "[markov]") {
  const PointResult point = solve_text(never_repaired);
  REQUIRE(point.measures.size() == 1);
  CHECK(exact(point, "mttf") == Approx(0.5));
  CHECK(exact(solve_text(two_states), "good.probability") == 1);
}

TEST_CASE("a bad graph is refused with its mend", "[markov]") {
  const auto [yaml, message] = GENERATE(table<std::string, std::string>({
      {"model: markov\nstates: []", "there must be a state"},
      {two_states + "initial: {good: 0.5}", "sum to 0.5"},
      {two_states + "up: [god]", "did you mean `good`?"},
      {two_states + "up: [good, good]", "listed twice"},
      {two_states + "transitions: [{from: good, to: good, rate: 1}]", "has no effect"},
      {two_states + "transitions: [{from: good, to: bad, probability: 1}]", "`time: discrete`"},
      {two_states + "transitions: [{from: good, to: bad, rate: 1e200}]", "1e150"},
      {two_states + "rewards: {mttf: {good: 1}}", "rename the reward"},
      {two_states + "measure: [availability]", "`up: [good]`"},
      {two_states + "measure: [bad]", "`bad.probability`"},
      {two_states + "measure: [bda.probability]", "no state `bda`"},
      {two_states + "measure: [bad.mttf]", "probability"},
      {never_repaired + "measure: [mean_down_time]", "once in `bad` it stays down"},
      {never_repaired + "initial: bad\nmeasure: [hazard(1)]", "sure to have failed"},
      {by_steps + "- {from: bad, to: bad, probability: 0.8}", "out of `bad` sum to 1.1"},
      {by_steps + "measure: [reliability(2.5)]", "whole number"},
      {by_steps + "measure: [reliability(2 h)]", "drop the unit"},
  }));
  CHECK_THAT(refusal(yaml), Contains("test.yaml:") && Contains(message));
}

TEST_CASE("a trace names each state entered", "[markov]") {
  const ScratchFolder folder;
  const std::string file = folder.write("two_steps.yaml", R"(model: markov
time: discrete
states: [a, b, c]
up: [a, b]
transitions: [{from: a, to: b, probability: 1}, {from: b, to: c, probability: 1}]
measure: [mttf]
)");
  REQUIRE(run_program({"run", file, "--trace", folder.path("trace.csv")}).status == 0);
  CHECK_THAT(read_file(folder.path("trace.csv")),
             Contains("1,b,is entered,from a") && Contains("2,system,goes down"));
}

}  // namespace relsim::test
