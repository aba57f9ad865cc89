#include "sim/input/expression.hpp"

#include <cmath>

#include <catch2/catch.hpp>

namespace relsim {
namespace {

using Catch::Contains;

Quantity read(const std::string& text, const std::string& time_unit = "h") {
  const Scope scope{*TimeUnit::named(time_unit),
                    {{"rho", {0.5}}, {"d", {3}}, {"s", {4}}, {"срок", {48, Dimension::time}}}};
  const Expression expression = parse_expression(text, Place::of("test"), scope);
  return {expression.evaluate(), expression.dimension()};
}

TEST_CASE("Expressions follow the usual precedence", "[expression]") {
  const auto [text, value] =
      GENERATE(table<std::string, double>({{"1 + 2 * 3", 7},
                                           {"(1 + 2) * 3", 9},
                                           {"2^3^2", 512},
                                           {"-2^2", -4},
                                           {"2^-1", 0.5},
                                           {"8 / 4 / 2", 1},
                                           {"1 - 2 - 3", -4},
                                           {"010", 10},
                                           {"1e3 + .5", 1000.5},
                                           {"2*rho", 1},
                                           {"1 + 1 >= 2", 1},
                                           {"3 * (rho < 0.5)", 0},
                                           {"min(3, 1, 2) + max(4, 5)", 6},
                                           {"factorial(5)", 120},
                                           {"gamma(4)", 6},
                                           {"binomial(52, 5)", 2598960},
                                           {"binomial(3, 5)", 0},
                                           {"sqrt(abs(-16)) + log10(100) + ln(1)", 6},
                                           {"5%", 0.05},
                                           {"1 - 25%", 0.75},
                                           {"2\u00A0\u2212 3", -1}}));
  CAPTURE(text);
  CHECK(read(text).value == value);
}

TEST_CASE("One minus an exponential keeps its digits", "[expression]") {
  CHECK(read("1 - exp(-1e-20)").value == 1e-20);
}

TEST_CASE("Units convert to the scenario's time unit", "[expression]") {
  const auto [text, value, dimension] =
      GENERATE(table<std::string, double, Dimension>({{"30 d", 720, Dimension::time},
                                                      {"90min", 1.5, Dimension::time},
                                                      {"1 y", 8760, Dimension::time},
                                                      {"1 + 2 d", 72, Dimension::time},
                                                      {"1 d + 2 h", 26, Dimension::time},
                                                      {"срок - 30 min", 47.5, Dimension::time},
                                                      {"2 * (3 d)", 144, Dimension::time},
                                                      {"0.5 /min", 30, Dimension::rate},
                                                      {"1 / срок", 1.0 / 48, Dimension::rate},
                                                      {"120 FIT", 120e-9, Dimension::rate},
                                                      {"64 KiB", 65536, Dimension::bytes},
                                                      {"срок / (1 d)", 2, Dimension::bare},
                                                      {"2*d", 6, Dimension::bare},
                                                      {"rho / s", 0.125, Dimension::bare},
                                                      {"1/s", 0.25, Dimension::bare},
                                                      {"2 / (1 s)", 7200, Dimension::rate}}));
  CAPTURE(text);
  CHECK(read(text).value == Approx(value).epsilon(1e-15));
  CHECK(read(text).dimension == dimension);
  CHECK(read("2000 us", "ms").value == 2);
}

TEST_CASE("A bad expression names its mend", "[expression]") {
  const auto [text, mend] =
      GENERATE(table<std::string, std::string>({{"400 /s", "ambiguous"},
                                                {"400/s", "ambiguous"},
                                                {"2 * roh", "did you mean `rho`?"},
                                                {"3 hr", "did you mean `h`?"},
                                                {"2 rho", "write `*`"},
                                                {"sqr(4)", "did you mean `sqrt`?"},
                                                {"0,5", "decimals with a point"},
                                                {"1 000", "no spaces"},
                                                {"(1 + 2", "`)` is missing"},
                                                {"1 +", "missing at the end"},
                                                {"срок h", "has a unit already"},
                                                {"rho * срок d", "has a unit already"},
                                                {"1 h + 1 /h", "different units"},
                                                {"1e999", "beyond"},
                                                {"1.2.3", "not a number"},
                                                {"1 < 2 < 3", "two things"},
                                                {std::string(500, '(') + "1", "nested deeper"}}));
  CAPTURE(text);
  CHECK_THROWS_WITH(read(text), Contains(mend));
}

TEST_CASE("Variables are found by their written form and read later", "[expression]") {
  const auto index_of = [](const std::string& name) -> std::optional<std::size_t> {
    if (name == "pump.reliability(1 y)") return 1;
    return name == "n" ? std::optional<std::size_t>(0) : std::nullopt;
  };
  const Expression expression =
      parse_expression("n * pump.reliability(1 y) <= 2 d", Place(), Scope(), {index_of});
  CHECK(expression.variables() == std::vector<std::size_t>{0, 1});
  CHECK(expression.evaluate(std::vector{96.0, 0.5}) == 1);
  CHECK(expression.evaluate(std::vector{97.0, 0.5}) == 0);
  CHECK(std::isnan(expression.evaluate(std::vector{std::nan(""), 0.5})));
}

}  // namespace
}  // namespace relsim
