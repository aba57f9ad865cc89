#include <cmath>
#include <string>

#include <catch2/catch.hpp>

#include "tests/support/scenario.hpp"

namespace relsim::test {
namespace {

const std::string poisson = "demand: {law: exponential, rate: 1}";

std::string stocks(const std::string& own, const std::string& others = "") {
  return "model: system\nstocks:\n  s: {" + own + "}\n" + others +
         "measure: [s.fill_rate, s.backorders, s.on_hand, s.wait]\nrun: {precision: 5%}\n";
}

double poisson_mass(double mean, int n) {
  return std::exp(n * std::log(mean) - mean - std::lgamma(n + 1));
}

Approx closely(double value) { return Approx(value).epsilon(1e-10).scale(0); }

}  // namespace

TEST_CASE("Tiny backorders, stock-outs and shelves keep their digits", "[stocks]") {
  double backorders = 0;
  double stock_out = 0;
  for (int n = 60; n < 120; ++n) {
    backorders += (n - 60) * poisson_mass(2, n);
    stock_out += poisson_mass(2, n);
  }
  const PointResult ample =
      solve_text(stocks(poisson + ", spares: 60, resupply: {law: uniform, min: 1, max: 3}"));
  CHECK(exact(ample, "s.backorders") == closely(backorders));
  CHECK(measure(ample, "s.fill_rate").solution.exact.value().complement.value() ==
        closely(stock_out));

  const PointResult bare =
      solve_text(stocks(poisson + ", spares: 1, resupply: {law: constant, value: 200}"));
  CHECK(exact(bare, "s.on_hand") == closely(std::exp(-200)));
  CHECK(exact(bare, "s.fill_rate") == closely(std::exp(-200)));
}

TEST_CASE("A reorder point gives the mean over the stock's positions", "[stocks]") {
  const std::string supply = poisson + ", resupply: {law: constant, value: 2}";
  double mean = 0;
  for (const int level : {41, 42, 43}) {
    mean +=
        exact(solve_text(stocks(supply + ", spares: " + std::to_string(level))), "s.backorders") /
        3;
  }
  CHECK(exact(solve_text(stocks(supply + ", spares: 0, reorder: {at: 40, quantity: 3}")),
              "s.backorders") == closely(mean));
}

TEST_CASE("A depot with no spares only lengthens the lead time", "[stocks]") {
  const PointResult behind =
      solve_text(stocks(poisson + ", spares: 30, from: depot, resupply: {law: constant, value: 1}",
                        "  depot: {spares: 0, demand: {law: exponential, rate: 5}, resupply: {law: "
                        "exponential, mean: 2}}\n"));
  const PointResult direct =
      solve_text(stocks(poisson + ", spares: 30, resupply: {law: constant, value: 3}"));
  CHECK(exact(behind, "s.backorders") == closely(exact(direct, "s.backorders")));
  CHECK(measure(behind, "s.backorders").solution.approximations.at(0).method == "METRIC");
}

TEST_CASE("With a random shipping time, METRIC is offered but is not exact", "[stocks]") {
  const Solution solution =
      measure(solve_text(stocks(
                  poisson + ", spares: 1, from: depot, resupply: {law: exponential, mean: 1}",
                  "  depot: {spares: 1, resupply: {law: constant, value: 1}}\n")),
              "s.fill_rate")
          .solution;
  CHECK_FALSE(solution.exact);
  CHECK(solution.approximations.at(0).value == closely(std::exp(-1 - std::exp(-1))));
}

TEST_CASE("Each formula for outside demand agrees with the simulation", "[stocks]") {
  const std::string base =
      poisson + ", from: depot, resupply: {law: constant, value: 0.5}, spares: 2";
  const std::string yaml = GENERATE_COPY(
      stocks(poisson + ", spares: 3, resupply: {law: exponential, mean: 1.5}, channels: 3"),
      stocks(poisson + ", spares: 1, resupply: {law: empirical, values: [0, 2]}"),
      stocks(poisson +
             ", spares: 0, resupply: {law: constant, value: 1}, reorder: {at: -2, quantity: 6}"),
      stocks(poisson + ", spares: 9, resupply: {law: weibull, shape: 2, mean: 2}, reorder: {at: 1, "
                       "quantity: 1}"),
      stocks(poisson + ", spares: 3, refill_every: 4"),
      stocks(
          "demand: {law: gamma, mean: 1, sd: 1.3}, spares: 2, resupply: {law: constant, value: 2}"),
      stocks("demand: {law: empirical, values: [1, 2]}, spares: 2, resupply: {law: constant, "
             "value: 3}"),
      stocks(poisson + ", spares: 1, from: depot",
             "  depot: {spares: 1, resupply: {law: exponential, mean: 0.5}, channels: 1}\n"),
      stocks(
          base,
          "  depot: {" + poisson +
              ", spares: 4, resupply: {law: constant, value: 2}, reorder: {at: 1, quantity: 4}}\n"),
      stocks(base, "  depot: {" + poisson + ", spares: 3, refill_every: 3}\n"),
      stocks(base,
             "  depot: {" + poisson +
                 ", spares: 1, from: works, resupply: {law: constant, value: 0.3}}\n  works: {" +
                 poisson + ", spares: 2, resupply: {law: uniform, min: 0, max: 2}}\n"));
  INFO(yaml);
  const PointResult point = run_text(yaml);
  for (const MeasureResult& each : point.measures)
    check_estimate(point, each.name, exact(point, each.name));
}

TEST_CASE("A stock that holds nothing and ships at once has its depot's fill rate", "[stocks]") {
  const PointResult point = run_text("model: system\nstocks:\n  s: {" + poisson +
                                     ", spares: 0, from: depot}\n"
                                     "  depot: {spares: 1, resupply: {law: constant, value: "
                                     "1}}\nmeasure: [s.fill_rate]\nrun: {precision: 5%}");
  CHECK(exact(point, "s.fill_rate") == closely(std::exp(-1)));
  check_estimate(point, "s.fill_rate", std::exp(-1));
}

TEST_CASE("Sufficiency spans refills, and ignores orders that cannot have come", "[stocks]") {
  const auto sufficiency = [](const std::string& keys) {
    return exact(solve_text("model: system\nstocks: {s: {" + poisson + ", spares: 1, " + keys +
                            "}}\nmeasure: [s.sufficiency(2.5)]"),
                 "s.sufficiency(2.5)");
  };
  CHECK(sufficiency("refill_every: 1") == closely(2 * 2 * 1.5 * std::exp(-2.5)));
  CHECK(sufficiency("resupply: {law: constant, value: 3}") == closely(3.5 * std::exp(-2.5)));
}

}  // namespace relsim::test
