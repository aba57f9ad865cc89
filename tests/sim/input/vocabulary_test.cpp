#include <cmath>

#include <catch2/catch.hpp>

#include "tests/sim/study/study_text.hpp"
#include "tests/support/laws.hpp"
#include "tests/support/scenario.hpp"

namespace relsim {
namespace {

using Catch::Contains;

Quantity quantity_of(const std::string& text, std::vector<Parameter> parameters = {}) {
  const Expression parsed = parse_expression(text, Place::of("test"), {{}, std::move(parameters)});
  return {parsed.evaluate(), parsed.dimension()};
}

TEST_CASE("Units come as symbols, as words and as sizes per time", "[vocabulary]") {
  using enum Dimension;
  const auto [text, value, dimension] =
      GENERATE(table<std::string, double, Dimension>({{"3 w", 504, time},
                                                      {"2 mo", 1460, time},
                                                      {"10 days + 1 hour", 241, time},
                                                      {"90 minutes", 1.5, time},
                                                      {"2 /week", 2.0 / 168, rate},
                                                      {"250 FPMH", 250e-6, rate},
                                                      {"8 kbit", 1000, bytes},
                                                      {"1 Gbit/s", 4.5e11, bandwidth},
                                                      {"2 * (1 MB /day)", 2e6 / 24, bandwidth},
                                                      {"(1500 B) / (12 kbit/s)", 1.0 / 3600, time},
                                                      {"(6 kB) / (2 h)", 3000, bare}}));
  CAPTURE(text);
  CHECK(quantity_of(text).value == Approx(value).epsilon(1e-14));
  CHECK(quantity_of(text).dimension == dimension);
}

TEST_CASE("Conditions bind after comparisons, and skip what they do not need", "[vocabulary]") {
  const auto [text, value] = GENERATE(table<std::string, double>({{"not 2 > 3", 1},
                                                                  {"not 0 and 0", 0},
                                                                  {"1 or 0 and 0", 1},
                                                                  {"not not 7", 1},
                                                                  {"3 and -2", 1},
                                                                  {"0 or 0", 0},
                                                                  {"1 h < 2 h and 3 h > 2 h", 1},
                                                                  {"if(0, 1, 2 d)", 48},
                                                                  {"if(0.5, 4, ln(-1))", 4},
                                                                  {"0 and ln(-1)", 0},
                                                                  {"1 or 1 / 0", 1},
                                                                  {"floor(-2.5)", -3},
                                                                  {"ceil(2.01)", 3},
                                                                  {"floor(0.3 / 0.1)", 3},
                                                                  {"ceil(0.1 * 3 * 10)", 3}}));
  CAPTURE(text);
  CHECK(quantity_of(text).value == value);
  CHECK(std::isnan(quantity_of("if(ln(-1), 1, 2)").value));
  CHECK(std::isnan(quantity_of("ln(-1) or 1").value));
}

TEST_CASE("The user's names win over later words", "[vocabulary]") {
  const std::vector<Parameter> names{
      {"w", {400}}, {"days", {30}}, {"floor", {3}}, {"not", {5}}, {"s", {2}}};
  CHECK(quantity_of("2 /w", names).value == 0.005);
  CHECK(quantity_of("floor /days", names).value == 0.1);
  CHECK(quantity_of("not - 1", names).value == 4);
  CHECK(quantity_of("1 kB/s", names).value == 3.6e6);
  CHECK_THROWS_WITH(quantity_of("2 w", names), Contains("write `*` before `w`"));
  CHECK_THAT(test::refusal("parameters: {a: 2 /w, w: 4}\nmeasure: a"), Contains("move it up"));
  const PointResult point = test::solve_text(
      "model: system\nparts: {w: {count: 2, survival: 1}}\nrewards: {r: 6 /w}\nmeasure: r(1)");
  CHECK(test::exact(point, "r(1)") == 3);
}

TEST_CASE("A slip in a value gets a mend that works", "[vocabulary]") {
  CHECK_THROWS_WITH(test::law_of("{law: exponential, mean: .nan}"),
                    Contains("`mean`") && Contains("missing number"));
  CHECK_THROWS_WITH(test::law_of("{law: constant, value: -.inf}"), Contains("infinity"));
  CHECK_THROWS_WITH(quantity_of("3 mon"), Contains("`mo`"));
  CHECK_THROWS_WITH(quantity_of("3 mnths"), Contains("`month`"));
  CHECK_THROWS_WITH(quantity_of("if(1, 2)"), Contains("three arguments"));
  CHECK_THROWS_WITH(quantity_of("if(1, 2 h, 3 B)"), Contains("different units"));
  CHECK_THROWS_WITH(test::law_of("weibull(1.5, 900 h)"),
                    Contains("{law: weibull, shape: 1.5, scale: 900 h}"));
  CHECK_THROWS_WITH(test::law_of("{law: pareto, shape: 1, scale: 2}"),
                    Contains("mean is infinite"));
  CHECK_THROWS_WITH(test::law_of("{law: empirical, values: [1, 2], weights: [1]}"),
                    Contains("one for each"));
}

TEST_CASE("Laws in a handbook's terms are the laws that they say", "[vocabulary]") {
  CHECK(test::law_of("{law: weibull, beta: 2, eta: 5}") ==
        test::law_of("{law: weibull, shape: 2, scale: 5}"));
  const Law lognormal = test::law_of("{law: lognormal, median: 150, error_factor: 3}");
  CHECK(lognormal.cdf(450) == Approx(0.95).epsilon(1e-12));
  CHECK(test::law_of("{law: lognormal, mean: 150, error_factor: 3}").mean() ==
        Approx(150).epsilon(1e-12));
  CHECK(test::law_of("{law: pareto, shape: 1.5, mean: 9}").min() == Approx(3));
  CHECK(test::law_of("{law: geometric, mean: 5}").survival(3) == Approx(0.512));
  CHECK(test::law_of("{law: poisson, mean: 4, shift: 0.1}").cdf(1.1) == Approx(5 * std::exp(-4)));
  CHECK(test::law_of("{law: empirical, values: [2, 5, 20], weights: [5, 3, 2]}").mean() ==
        Approx(6.5));
}

TEST_CASE("A rate of 0 means never only where the reader asks for that", "[vocabulary]") {
  const auto field = [](const std::string& yaml) {
    return Field(parse_yaml(yaml, "test.yaml"), "life", {}, std::make_shared<const Scope>());
  };
  CHECK(!read_law_or_never(field("{law: exponential, rate: 0 /h}")));
  CHECK(read_law_or_never(field("{law: exponential, rate: 2}")) == Law::exponential(2));
  CHECK_THROWS(read_law(field("{law: exponential, rate: 0}")));
  CHECK_THROWS(read_law_or_never(field("{law: exponential, rate: 0, mean: 3}")));
}

TEST_CASE("Descriptions reach the result, and a parameter may bear that name", "[vocabulary]") {
  const ScenarioResult result = test::study_text(R"(
description: The whole.
model: system
parameters: {description: 2, life: {value: 5 h, description: A guess.}}
parts: {pump: {count: description, life: {law: exponential, mean: life}, description: Pumps.}}
rewards: {flow: {is: 3 * pump, description: In litres.}}
measure: [{name: flow(0), description: At first.}, mttf]
)",
                                                 Sides::exact_only);
  CHECK(result.description == "The whole.");
  std::vector<std::string> found;
  for (const auto& [section, name, text] : result.descriptions)
    found.push_back((section + " ").append(name).append(" ").append(text));
  CHECK(found == std::vector<std::string>{"parameters life A guess.", "parts pump Pumps.",
                                          "rewards flow In litres.", "measure flow(0) At first."});
  CHECK(test::exact(result.points[0], "flow(0)") == 6);
  CHECK(test::exact(result.points[0], "mttf") == Approx(2.5));
}

}  // namespace
}  // namespace relsim
