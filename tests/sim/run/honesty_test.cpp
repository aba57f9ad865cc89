// Whether intervals hold the truth as often as they say, and whether verdicts can be trusted.
#include <cmath>

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include "sim/study/compare.hpp"
#include "tests/support/scenario.hpp"

namespace relsim {
namespace {

std::string queue(const std::string& places, const std::string& measure, double load = 0.9) {
  return fmt::format(R"(
model: queue
sources: {{input: {{every: {{law: exponential, rate: {}}}, to: b}}}}
stations: {{b: {{places: {}, service: {{law: exponential, rate: 1}}}}}}
measure: [{}]
)",
                     load, places, measure);
}

std::string pair(const std::string& measure, double failure_rate = 0.02) {
  return fmt::format(R"(
model: system
parts:
  unit: {{count: 2, need: 1, life: {{law: exponential, rate: {}}}, repair: {{law: exponential, rate: 0.1}}, crew: shop}}
crews: {{shop: {{size: 1}}}}
measure: [{}]
)",
                     failure_rate, measure);
}

std::string unit(const std::string& keys, const std::string& measure) {
  return fmt::format("model: system\nparts: {{unit: {{{}}}}}\nmeasure: [{}]\n", keys, measure);
}

TEST_CASE("The 95% interval holds the truth at least 90% of the time", "[honesty]") {
  const std::string weibull = "life: {law: weibull, shape: 2, scale: 1}";
  const auto [yaml, truth] = GENERATE_REF(table<std::string, double>(
      {{queue("10", "b.loss"), std::pow(0.9, 11) * 0.1 / (1 - std::pow(0.9, 12))},
       {queue("unlimited", "b.wait"), 9},
       {pair("availability"), 1.4 / 1.48},
       {pair("mttf"), (3 * 0.02 + 0.1) / (2 * 0.02 * 0.02)},
       {unit(weibull, "reliability(0.5)"), std::exp(-0.25)},
       {unit(weibull, "life_sd"), std::sqrt(1 - M_PI / 4)},
       {unit(weibull, "life_quantile(0.1)"), std::sqrt(-std::log(0.9))},
       {unit("life: {law: constant, value: 9}, repair: {law: constant, value: 1}", "availability"),
        0.9}}));
  int held = 0;
  for (int seed = 1; seed <= 200; ++seed) {
    const std::string run = fmt::format("run: {{precision: 5%, seed: {}}}", seed);
    const Estimate found = *test::simulate_text(yaml + run).measures[0].estimate;
    held += found.low <= truth && truth <= found.high ? 1 : 0;
  }
  CAPTURE(yaml);
  CHECK(held >= 180);
}

TEST_CASE("The start leaves no bias that a precision of 0.05% would show", "[honesty]") {
  const std::string yaml =
      GENERATE(queue("10", "b.in_system"),
               // A thousand units that all start new fail in waves for a long time.
               unit("count: 1000, need: 1, life: {law: weibull, shape: 5, mean: 100}, "
                    "repair: {law: uniform, min: 10, max: 30}",
                    "sound") +
                   "rewards: {sound: 1000 - unit}\n");
  const PointResult point = test::run_text(yaml + "run: {precision: 0.05%}");
  CHECK(point.finished);
  CHECK(point.measures[0].verdict == Verdict::agrees);
}

TEST_CASE("Units that start in step are out of step in the long run", "[honesty]") {
  const std::string yaml = GENERATE(
      unit("count: 2, need: 1, life: {law: weibull, shape: 3, scale: 5000}, replace_at: 100, "
           "repair: {law: exponential, mean: 10}, replacement: {law: constant, value: 5}",
           "unavailability"),
      unit("count: 2, need: 1, life: {law: normal, mean: 1000, sd: 5}, repair: {law: constant, "
           "value: 10}",
           "unavailability"));
  const PointResult point = test::run_text(yaml + "run: {precision: 5%}");
  CHECK(point.measures[0].verdict == Verdict::agrees);
}

TEST_CASE("The long run waits until a standby block has gone through its members", "[honesty]") {
  const PointResult point = test::run_text(R"(
model: system
parts:
  sturdy: {count: 3, need: 1, life: {law: exponential, mean: 20}, repair: {law: exponential, mean: 1}}
  frail: {count: 3, need: 1, life: {law: exponential, mean: 10}, repair: {law: exponential, mean: 1}}
system: {standby: [frail, sturdy]}
rewards: {frail_out: 3 - frail}
measure: [frail_out]
run: {precision: 5%}
)");
  CHECK(point.measures[0].verdict == Verdict::agrees);
}

TEST_CASE("What a start in the down state settles needs no long run", "[honesty]") {
  const PointResult point = test::run_text(unit(
      "life: {law: exponential, mean: 100}, repair: {law: exponential, mean: 10}, starts: down",
      "reliability(10), mttf, availability(0), availability(5)"));
  CHECK(point.finished);
  for (const MeasureResult& result : point.measures) CHECK(result.verdict == Verdict::agrees);
}

TEST_CASE("A model that is wrong by 5% is caught", "[honesty]") {
  const auto [simulated, solved] = GENERATE(
      table<std::string, std::string>({{pair("availability", 0.021), pair("availability")},
                                       {pair("mttf", 0.021), pair("mttf")},
                                       {queue("10", "b.loss", 0.945), queue("10", "b.loss")}}));
  MeasureResult measure = test::run_text(simulated).measures[0];
  CHECK(measure.verdict == Verdict::agrees);
  measure.solution.exact = test::solve_text(solved).measures[0].solution.exact;
  CHECK(verdict_of(measure) == Verdict::differs);
}

TEST_CASE("A few long replications are cut into batches for an interval", "[honesty]") {
  const PointResult point =
      test::run_text(pair("availability") + "run: {replications: 1, horizon: 1e6, warmup: 100}");
  CHECK(point.replications == 1);
  test::check_estimate(point, "availability", 1.4 / 1.48);
  CHECK(test::estimate(point, "availability").half_width() < 0.003);
}

TEST_CASE("With no exact value a claim is tested against the simulation", "[honesty]") {
  const auto holds = [](double claim) {
    const std::string item = fmt::format("{{name: mttf, claim: {}}}", claim);
    return test::simulate_text(pair(item)).measures[0].claim->holds;
  };
  CHECK(holds(200) == true);
  CHECK(holds(212) == false);
}

TEST_CASE("A claim near 1 is judged by its complement", "[honesty]") {
  const auto holds = [](const std::string& claim) {
    const std::string item =
        fmt::format("{{name: reliability(1), claim: {}, tolerance: 1%}}", claim);
    return test::solve_text(unit("survival: 0.9999", item)).measures[0].claim->holds;
  };
  CHECK(holds("0.9999005") == true);
  CHECK(holds("0.999902") == false);
}

}  // namespace
}  // namespace relsim
