#include <cmath>
#include <numbers>
#include <set>

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include "sim/random/quantile.hpp"
#include "sim/random/sobol.hpp"
#include "tests/sim/study/study_text.hpp"
#include "tests/support/laws.hpp"
#include "tests/support/scenario.hpp"

namespace relsim {
namespace {

using Catch::Contains;

std::string unit_with_rate(const std::string& law, const std::string& rest) {
  return fmt::format(
      "model: system\nparameters: {{lam: {{law: {}}}}}\nparts: {{a: {{life: {{law: exponential, "
      "rate: lam}}}}}}\n{}\n",
      law, rest);
}

/// The share of the intervals that hold their values, over these seeds.
double coverage(const std::string& yaml, const std::string& precision,
                const std::vector<double>& values, int seeds) {
  double covered = 0;
  for (int seed = 1; seed <= seeds; ++seed) {
    const PointResult point = test::simulate_text(
        yaml + fmt::format("run: {{precision: {}, seed: {}}}", precision, seed));
    REQUIRE(point.finished);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Estimate& found = point.measures[i].estimate.value();
      covered += found.low <= values[i] && values[i] <= found.high ? 1 : 0;
    }
  }
  return covered / seeds / static_cast<double>(values.size());
}

TEST_CASE("Scrambled Sobol' points fill every stratum once", "[uncertain]") {
  const ScrambledSobol points(40);
  std::set<int> cells;
  for (std::uint64_t point = 0; point < 256; ++point) {
    cells.insert(16 * static_cast<int>(16 * points.coordinate(SplitMix64(1), point, 0)) +
                 static_cast<int>(16 * points.coordinate(SplitMix64(1), point, 1)));
  }
  CHECK(cells.size() == 256);
  for (std::size_t dimension = 0; dimension < 40; ++dimension) {
    std::set<int> strata;
    for (std::uint64_t point = 0; point < 64; ++point)
      strata.insert(static_cast<int>(64 * points.coordinate(SplitMix64(2), point, dimension)));
    CHECK(strata.size() == 64);
  }
}

TEST_CASE("The quantiles of every law invert it", "[uncertain]") {
  const std::string text = GENERATE(from_range(test::sample_laws()));
  CAPTURE(text);
  const Law law = test::law_of(text);
  // The normal law of a parameter is not cut at zero.
  if (text.find("law: normal") != std::string::npos) return;
  for (const double z : {-3.0, -0.4, 0.1, 2.0, 5.0}) {
    CHECK(Quantiles(law).at_score(z) ==
          Approx(law.time_survived_with(normal_below(-z))).epsilon(1e-8));
  }
}

TEST_CASE("Smooth means over one or two laws are exact to 1e-6", "[uncertain]") {
  const auto near = [](double value) { return Approx(value).epsilon(1e-6); };
  const PointResult gamma = test::solve_text(unit_with_rate(
      "gamma, shape: 1.5, rate: 2.5e5 h", "measure: [mttf, unreliability(1e-3), lam]"));
  CHECK(test::exact(gamma, "mttf") == near(5e5));
  CHECK(test::exact(gamma, "unreliability(1e-3)") == near(6e-9));
  CHECK(test::measure(gamma, "lam").kind == MeasureKind::rate);
  CHECK(gamma.parameters.empty());

  const PointResult free = test::solve_text(R"(
parameters:
  x: {law: triangular, min: -3, mode: 0, max: 6}
  n: {law: empirical, values: [1, 3], weights: [3, 1]}
  y: {law: normal, mean: x, sd: n}
  z: y - x
measure: [x, z^2, x * y, exp(z)]
)");
  CHECK(test::exact(free, "x") == near(1));
  CHECK(test::exact(free, "z^2") == near(3));
  CHECK(test::exact(free, "x * y") == near(4.5));
  CHECK(test::exact(free, "exp(z)") == near(0.75 * std::exp(0.5) + 0.25 * std::exp(4.5)));
}

TEST_CASE("What is not smooth is not called exact", "[uncertain]") {
  const PointResult point = test::solve_text(R"(
model: system
parameters: {life: {law: normal, mean: 100, sd: 10}}
parts: {a: {life: {law: constant, value: life}}}
measure: [reliability(103), abs(life - 101.3) < 0.01, mttf]
)");
  CHECK_THAT(point.measures[0].solution.no_exact, Contains("not smooth"));
  CHECK_THAT(point.measures[1].solution.no_exact, Contains("jumps"));
  CHECK(test::exact(point, "mttf") == Approx(100).epsilon(1e-6));
}

TEST_CASE("An infinite mean is said to be so by both sides, and has a spread", "[uncertain]") {
  const std::string law = GENERATE("exponential, mean: 1e-3", "uniform, min: 0, max: 2e-3",
                                   "gamma, shape: 0.5, mean: 1e-3");
  const PointResult point = test::run_text(unit_with_rate(law, "measure: mttf"));
  const MeasureResult& mttf = point.measures[0];
  CHECK_THAT(mttf.solution.no_exact, Contains("infinite"));
  CHECK_THAT(mttf.no_estimate, Contains("infinite"));
  CHECK(point.finished);
  CHECK(mttf.spread.value().p05 == Approx(1 / point.uncertain.at(0).p95));
}

TEST_CASE("The spread and its drivers are those of the draws", "[uncertain]") {
  const PointResult sum = test::run_text(R"(
parameters: {small: {law: normal, mean: 0, sd: 1}, large: {law: normal, mean: 0, sd: 3}}
measure: small - large
)");
  const Spread& spread = sum.measures[0].spread.value();
  CHECK(spread.p95 == Approx(1.6448536 * std::sqrt(10)).epsilon(0.005));
  CHECK(spread.drivers.at(0).parameter == "large");
  CHECK(spread.drivers[0].correlation ==
        Approx(-6 / std::numbers::pi * std::asin(1.5 / std::sqrt(10))).epsilon(0.01));
  CHECK(spread.drivers[1].share == Approx(0.092).margin(0.01));
  CHECK(sum.finished);

  const std::string yaml = unit_with_rate("lognormal, median: 0.01, error_factor: 2",
                                          "measure: mttf\nrun: {precision: 3%}");
  const Spread solved = test::solve_text(yaml).measures[0].spread.value();
  CHECK(solved.p05 == Approx(50).epsilon(1e-9));
  CHECK(solved.p95 == Approx(200).epsilon(1e-9));
  CHECK(!solved.is_simulated);
  const Spread simulated = test::simulate_text(yaml).measures[0].spread.value();
  CHECK(simulated.p05 == Approx(50).epsilon(0.08));
  CHECK(simulated.p95 == Approx(200).epsilon(0.08));
}

TEST_CASE("Intervals of means over parameters alone cover nine times in ten", "[uncertain]") {
  // A heavy tail, a rare corner, and a jump just beside the edge of a stratum.
  const std::string laws =
      "parameters:\n  x: {law: normal, mean: 0, sd: 1}\n  y: {law: normal, mean: 0, sd: 1}\n"
      "  g: {law: gamma, shape: 1.5, scale: 1}\n";
  const auto [measure, value] =
      GENERATE(table<std::string, double>({{"1 / g", 2},
                                           {"x + y > 4", normal_below(-std::sqrt(8))},
                                           {"x > 0.0008", normal_below(-0.0008)}}));
  CAPTURE(measure);
  CHECK(coverage(laws + "measure: " + measure + "\n", "20%", {value}, 100) >= 0.9);
}

TEST_CASE("Intervals of simulated means over a parameter cover nine times in ten", "[uncertain]") {
  const std::string yaml =
      unit_with_rate("gamma, shape: 3, scale: 0.01",
                     "measure: [mttf, reliability(50), reliability(80) / reliability(30)]");
  CHECK(coverage(yaml, "6%", {50, std::pow(1.5, -3), std::pow(1.5, -3)}, 25) >= 0.9);
}

TEST_CASE("A requirement reads the mean over the uncertain parameters", "[uncertain]") {
  const Sides sides = GENERATE(Sides::exact_only, Sides::simulated_only);
  const ScenarioResult result = test::study_text(R"(
model: system
parameters: {n: 1, p: {law: uniform, min: 0, max: 1}, price: {law: exponential, mean: 2}}
parts: {a: {count: n, need: 1, survival: p}}
size: {vary: {n: {from: 1, to: 8}}, require: [unreliability(1) < 0.29], minimize: price * n}
measure: unreliability(1)
run: {precision: 5%}
)",
                                                 sides);
  // The mean of (1 - p)^n is 1 / (n + 1). At the median, 2 would do.
  const SizingResult& sizing = result.points[0].sizing.value();
  CHECK(sizing.chosen.parameters[0] == 3);
  CHECK(sizing.chosen.objective.value() == Approx(6).epsilon(0.05));
}

TEST_CASE("An uncertain parameter is refused where its draws do not fit", "[uncertain]") {
  const auto refused = [](const std::string& yaml) {
    return test::study_text(yaml, Sides::exact_only);
  };
  CHECK_THROWS_WITH(refused(unit_with_rate("normal, mean: 1, sd: 0.5", "measure: mttf")),
                    Contains("at the draw lam = -"));
  CHECK_THROWS_WITH(
      refused(unit_with_rate("uniform, min: 1, max: 2", "measure: [{name: mttf, claim: 1 / lam}]")),
      Contains("`lam` is uncertain"));
  CHECK_THROWS_WITH(refused(unit_with_rate("uniform, min: 1 h, max: 2 h", "measure: mttf")),
                    Contains("is a time"));
  CHECK_THROWS_WITH(refused("model: system\nparameters: {n: {law: uniform, min: 1, max: "
                            "3}}\nparts: {a: {count: n, survival: 0.5}}"),
                    Contains("whole number"));
  const ScenarioResult swept =
      refused(unit_with_rate("uniform, min: 1, max: 2", "measure: mttf\nsweep: {lam: [4]}"));
  CHECK(test::exact(swept.points[0], "mttf") == Approx(0.25));
  CHECK(!swept.points[0].measures[0].spread);
}

}  // namespace
}  // namespace relsim
