#include <cmath>
#include <numbers>

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include "tests/support/scenario.hpp"

namespace relsim {
namespace {

using test::exact;

std::string plan(int units, const std::string& life, bool replaces, const std::string& stop,
                 const std::string& measures = "duration, failures, total_time") {
  return fmt::format(
      "model: life_test\nunits: {}\nlife: {{law: {}}}\nreplace: {}\nstop: {{{}}}\nmeasure: [{}]\n"
      "run: {{replications: 4000}}",
      units, life, replaces, stop, measures);
}

Approx near(double value) { return Approx(value).epsilon(1e-8); }

TEST_CASE("life tests match their formulas", "[life_test]") {
  const auto solved = [](auto... arguments) { return test::solve_text(plan(arguments...)); };
  const std::string exponential = "exponential, mean: 100";
  CHECK(exact(solved(4, exponential, false, "failures: 2"), "duration") == near(25 + 100.0 / 3));
  CHECK(exact(solved(4, exponential, true, "failures: 6"), "duration") == near(150));
  CHECK(exact(solved(4, exponential, true, "total_time: 300"), "failures") == near(3));
  CHECK(exact(solved(4, exponential, false, "total_time: 300", "no_failure"), "no_failure") ==
        near(std::exp(-3)));
  // The k-th of n uniform lives has the mean k / (n + 1).
  CHECK(exact(solved(999'999, "uniform, min: 0, max: 1", false, "failures: 7"), "duration") ==
        near(7e-6));
  CHECK(exact(solved(100, "weibull, shape: 2, scale: 10", true, "failures: 1"), "duration") ==
        near(std::sqrt(std::numbers::pi) / 2));
  // The renewal function of a uniform life is e^t - 1 up to 1.
  CHECK(exact(solved(3, "uniform, min: 0, max: 1", true, "time: 0.5"), "failures") ==
        near(3 * std::expm1(0.5)));
}

TEST_CASE("acceptance and precision match their formulas", "[life_test]") {
  const auto [units, life, replaces, stop, name, value] =
      GENERATE(table<int, std::string, bool, std::string, std::string, double>(
          {{55, "exponential, mean: 10000", false, "time: 200", "failures_at_most(2)", 0.904441857},
           {20, "exponential, mean: 5000", true, "time: 1000", "failures_at_most(3)", 0.433470120},
           {9, "exponential, mean: 100", false, "total_time: 100, time: 20", "failures_at_most(1)",
            2 / std::numbers::e},
           // A second failure by t needs four phases of a Poisson process.
           {1, "gamma, shape: 2, scale: 1", true, "time: 3", "failures_at_most(1)",
            13 * std::exp(-3)},
           // Two uniform lives end by 0.5 with the chance 1/8.
           {1, "uniform, min: 0, max: 1", true, "time: 0.5", "failures_at_most(1)", 0.875},
           {5, "exponential, mean: 1", false, "failures: 2, time: 9", "failures_at_most(2)", 1},
           {5, "exponential, mean: 1", false, "failures: 3", "failures_at_most(2)", 0},
           {100, "exponential, mean: 2000", false, "failures: 67", "estimate_within(0.2)",
            0.900102610},
           {2, "uniform, min: 0, max: 1", false, "failures: 1", "estimate_within(50%)", 0.375},
           {2, "empirical, values: [1, 3]", false, "failures: 2", "estimate_within(0.25)", 0.5}}));
  CAPTURE(life, stop);
  const PointResult point = test::run_text(plan(units, life, replaces, stop, name));
  CHECK(exact(point, name) == Approx(value).epsilon(1e-6));
  CHECK(point.measures[0].verdict == Verdict::agrees);
}

TEST_CASE("a constant life can be followed by hand", "[life_test]") {
  const auto [replaces, stop, duration, failures, total_time] = GENERATE(
      table<bool, std::string, double, double, double>({{true, "time: 20", 20, 6, 60},
                                                        {true, "failures: 4", 20, 4, 60},
                                                        {true, "total_time: 45", 15, 3, 45},
                                                        {false, "time: 25", 25, 3, 30},
                                                        {false, "failures: 2, time: 25", 10, 2, 30},
                                                        {false, "total_time: 12", 4, 0, 12}}));
  const PointResult point = test::run_text(plan(3, "constant, value: 10", replaces, stop));
  CAPTURE(stop);
  for (const auto& [name, truth] :
       {std::pair("duration", duration), {"failures", failures}, {"total_time", total_time}}) {
    CHECK(exact(point, name) == near(truth));
    CHECK(test::estimate(point, name).value == near(truth));
  }
}

TEST_CASE("simulated and solved life tests agree", "[life_test]") {
  const std::string life =
      GENERATE("exponential, mean: 100", "weibull, shape: 2, scale: 100",
               "gamma, shape: 2, mean: 100", "'empirical', values: [20, 50, 130]");
  const bool replaces = GENERATE(false, true);
  const auto [units, stop] = GENERATE(table<int, std::string>(
      {{5, "time: 70"}, {5, "failures: 3"}, {5, "failures: 3, time: 70"}, {1000, "failures: 2"}}));
  const PointResult point = test::run_text(plan(units, life, replaces, stop));
  CAPTURE(life, replaces, stop);
  for (const char* name : {"duration", "failures", "total_time"})
    test::check_estimate(point, name, exact(point, name));
}

TEST_CASE("a stop at a total time is solved for an exponential life", "[life_test]") {
  const std::string stop = GENERATE("total_time: 300", "total_time: 300, failures: 3");
  const PointResult point = test::run_text(plan(4, "exponential, mean: 100", false, stop));
  for (const char* name : {"duration", "failures", "total_time"})
    test::check_estimate(point, name, exact(point, name));
  CHECK_FALSE(
      test::measure(test::solve_text(plan(4, "rayleigh, mean: 100", false, stop)), "duration")
          .solution.exact);
}

TEST_CASE("a life test that cannot end, or a measure that it lacks, is refused", "[life_test]") {
  using Catch::Contains;
  const std::string life = "exponential, mean: 1";
  CHECK_THAT(test::refusal(plan(3, life, false, "failures: 4")), Contains("cannot give 4"));
  CHECK_THAT(test::refusal(plan(3, life, false, "")), Contains("`stop` needs"));
  CHECK_THAT(test::refusal(plan(3, life, false, "time: 1", "mean_life_estimate")),
             Contains("only `stop`"));
}

}  // namespace
}  // namespace relsim
