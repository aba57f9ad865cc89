#include <cmath>

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include "tests/sim/study/study_text.hpp"
#include "tests/support/scenario.hpp"

namespace relsim {
namespace {

using Catch::Contains;

const std::string bearing =
    "model: system\nparts: {bearing: {life: {law: weibull, shape: 2, scale: 1000}}}\n";

TEST_CASE("A derived measure is exact if its terms are, and has the kind of its value",
          "[derived]") {
  const PointResult point = test::run_text(bearing + R"(
parameters: {used: 500 h}
measure:
  - {name: lasts_on, is: reliability(used + 400) / reliability(used), claim: exp(-0.56)}
  - 1 - reliability(1e-3)
  - 1 / mttf
  - {name: twice, is: 2 * lasts_on}
  - reliability(100) > 0.9 and mttf < 1000 h
  - {name: halves, is: reliability(2 * t) / reliability(t), over: {from: 100, to: 200, points: 2}}
run: {precision: 5%}
)");
  CHECK(test::measure(point, "lasts_on").claim->holds == true);
  CHECK(test::exact(point, "1 - reliability(1e-3)") == Approx(1e-12).epsilon(1e-9));
  CHECK(test::measure(point, "1 - reliability(1e-3)").kind == MeasureKind::probability);
  CHECK(test::measure(point, "1 / mttf").kind == MeasureKind::rate);
  CHECK(test::exact(point, "twice") == Approx(2 * std::exp(-0.56)));
  CHECK(point.measures[4].estimate->value == 1);
  CHECK(point.measures.back().solution.exact->value == Approx(std::exp(-0.12)));
  CHECK(point.finished);
  for (const MeasureResult& each : point.measures) CHECK(each.verdict == Verdict::agrees);
}

TEST_CASE("The interval of a derived measure allows for correlation", "[derived]") {
  const PointResult point = test::simulate_text(
      bearing + "measure: [reliability(800) - reliability(850)]\nrun: {replications: 100000}");
  // The difference is the chance of one event, so its error is binomial. Independent terms would
  // give three and a half times as much.
  const double between = std::exp(-0.64) - std::exp(-0.7225);
  CHECK(point.measures[0].estimate->std_error ==
        Approx(std::sqrt(between * (1 - between) / 1e5)).epsilon(0.15));
}

TEST_CASE("Intervals of derived measures cover their values", "[derived]") {
  const std::string model = R"(
model: system
parts:
  a: {life: {law: exponential, mean: 100}, repair: {law: exponential, mean: 20}}
  b: {life: {law: weibull, shape: 2, mean: 150}, repair: {law: constant, value: 10}}
measure:
  - reliability(60) / reliability(50)
  - a.unavailability + b.unavailability - unavailability
  - mttf * failure_frequency
  - a.life_quantile(0.5) / a.mttf
)";
  const PointResult truth = test::solve_text(model);
  constexpr int seeds = 60;
  std::vector<int> covered(truth.measures.size());
  for (int seed = 1; seed <= seeds; ++seed) {
    const PointResult point =
        test::simulate_text(model + fmt::format("run: {{precision: 8%, seed: {}}}", seed));
    for (std::size_t i = 0; i < covered.size(); ++i) {
      const Estimate& found = point.measures[i].estimate.value();
      const double value = truth.measures[i].solution.exact.value().value;
      covered[i] += found.low <= value && value <= found.high ? 1 : 0;
    }
  }
  int all = 0;
  for (const int each : covered) {
    CHECK(each >= 0.85 * seeds);
    all += each;
  }
  CHECK(all >= 0.9 * seeds * static_cast<double>(covered.size()));
}

TEST_CASE("A divisor that may be 0 gives a doubt, not an interval", "[derived]") {
  const PointResult point =
      test::run_text(bearing + "measure: [1 / (mttf - 886.2 h)]\nrun: {replications: 2000}");
  CHECK_THAT(point.measures[0].estimate->doubt, Contains("divisor"));
  CHECK(std::isinf(point.measures[0].estimate->high));
}

TEST_CASE("Sizing reads derived measures, exactly and by simulation", "[derived]") {
  const Sides sides = GENERATE(Sides::exact_only, Sides::simulated_only);
  const ScenarioResult result = test::study_text(R"(
model: system
parameters: {n: 1}
parts: {unit: {count: n, need: 1, life: {law: exponential, mean: 100}}}
measure: [{name: gain, is: mttf / (100 h)}]
size: {vary: {n: {from: 1, to: 1000}}, require: [gain >= 1.95 and n < 900]}
run: {precision: 3%}
)",
                                                 sides);
  // The harmonic numbers are 1.83 at 3 and 2.08 at 4.
  const SizingResult& sizing = result.points[0].sizing.value();
  CHECK(sizing.chosen.parameters[0] == 4);
  CHECK(sizing.proof != Proof::none);
  CHECK(sizing.designs_tried < 30);
}

TEST_CASE("A name under measure means what the rules say", "[derived]") {
  const PointResult point = test::solve_text(R"(
model: system
parameters: {mttf: 7, mttr: 5}
parts: {pump-1: {life: {law: exponential, mean: 100}, repair: {law: exponential, mean: 2}}}
measure: [mttf, mttr, mttf / 2, pump-1.mttf]
)");
  CHECK(test::exact(point, "mttf") == Approx(100));
  CHECK(test::exact(point, "mttr") == 5);
  CHECK(test::exact(point, "mttf / 2") == Approx(50));
  CHECK(test::exact(point, "pump-1.mttf") == Approx(100));
  CHECK_THAT(point.notes.at(0), Contains("`mttf` is the measure"));

  CHECK_THAT(test::refusal(bearing + "measure: [mttf / mtf]"), Contains("did you mean `mttf`?"));
  CHECK_THAT(test::refusal(bearing + "measure: [mttf + hazard(1)]"), Contains("different units"));
  CHECK_THAT(test::refusal(bearing + "measure: [{name: p, is: q + 1}, {name: q, is: 2 * p}]"),
             Contains("each other"));
  CHECK_THAT(test::refusal("parameters: {x: 1}\nmeasure: [mttf]"), Contains("`model`"));
}

TEST_CASE("A real axis may not give a whole number", "[derived]") {
  const auto sized = [](const std::string& count, const std::string& allowed) {
    return test::study_text(
        fmt::format("model: life_test\nparameters: {{n: 1}}\nunits: {}\nlife: {{law: exponential, "
                    "mean: 10}}\n"
                    "stop: {{time: 1}}\nsize: {{vary: {{n: {{from: 1, to: 40, real: true}}}}, "
                    "require: [failures_at_most({}) < 0.5]}}",
                    count, allowed),
        Sides::exact_only);
  };
  CHECK_THROWS_WITH(sized("2 * n", "0"), Contains("`real: true`"));
  CHECK_THROWS_WITH(sized("9", "n"), Contains("`real: true`"));
  CHECK(sized("floor(n)", "0").points[0].sizing->chosen.parameters[0] == Approx(7).epsilon(1e-6));
}

}  // namespace
}  // namespace relsim
