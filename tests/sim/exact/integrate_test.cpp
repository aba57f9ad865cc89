#include "sim/exact/integrate.hpp"

#include <cmath>
#include <numbers>

#include "sim/exact/solution.hpp"
#include "tests/sim/exact/chain_examples.hpp"

namespace relsim::test {
namespace {

double area(const RealFunction& f, double from, double to, const std::vector<double>& breaks = {}) {
  return integrate(f, from, to, breaks, {});
}

}  // namespace

TEST_CASE("an integral finds its function at any scale", "[integrate]") {
  const double scale = GENERATE(1e-40, 1e-9, 1.0, 3e7, 1e60);
  const auto hump = [&](double x) { return x / scale * std::exp(-x / scale); };
  CHECK(area(hump, 0, HUGE_VAL) == near(scale));
  CHECK(area(hump, 0, 1e15 * scale) == near(scale));
  CHECK(area([&](double x) { return std::exp(-std::pow(x / scale, 200)); }, 0, HUGE_VAL) ==
        near(scale * std::tgamma(1.005)));
}

TEST_CASE("an integral copes with singular ends, jumps and heavy tails", "[integrate]") {
  CHECK(area([](double x) { return std::pow(x, -0.99); }, 0, 1) == near(100));
  CHECK(area([](double x) { return 1 / std::sqrt((x - 2) * (7 - x)); }, 2, 7) ==
        near(std::numbers::pi));
  CHECK(area([](double x) { return std::pow(x, -1.1); }, 1, HUGE_VAL) == near(10));
  CHECK(area([](double x) { return std::floor(x); }, 0, 2.5, {2, 1, 9}) == near(2));
  CHECK(area([](double x) { return std::abs(x - 0.3); }, 0, 1) == near(0.29));
  CHECK(area([](double x) { return 1e-20 * std::exp(-x / 1e20) + std::exp(-x); }, 0, HUGE_VAL) ==
        near(2));
}

TEST_CASE("an integral that does not exist is refused", "[integrate]") {
  CHECK_THROWS_AS(area([](double x) { return 1 / x; }, 0, 1), NoExact);
  CHECK_THROWS_AS(area([](double) { return 1; }, 0, HUGE_VAL), NoExact);
}

TEST_CASE("expectations give the moments of every law", "[integrate]") {
  const Law::Mixture mixture{{0.999, 0.001}, {Law::constant(2), Law(Law::Gamma{0.5, 1e6}, 3)}};
  const std::vector<Law> laws{Law::exponential(1e-9),
                              Law(Law::Discrete{{1, 1, 4}}, 2),
                              Law(Law::Uniform{3, 4}),
                              Law(Law::Triangular{0, 1, 5}),
                              Law(Law::Gamma{0.01, 5}, 7),
                              Law(Law::Gamma{1e6, 2}),
                              Law(Law::Weibull{0.2, 100}),
                              Law(Law::Weibull{300, 100}),
                              Law(Law::Normal{1, 2}),
                              Law(Law::Normal{1e6, 1e-3}),
                              Law(Law::Lognormal{2, 3}),
                              Law(Law::Lognormal{2, 1e-7}),
                              Law(mixture, 1)};
  for (const Law& law : laws) {
    CAPTURE(law.mean());
    const double mean_square = law.variance() + law.mean() * law.mean();
    CHECK(expectation(law, [](double) { return 1; }, {}, {}) == near(1, 1e-10));
    CHECK(expectation(law, [](double x) { return x * x; }, {}, {}) == near(mean_square, 1e-10));
    CHECK(area([&](double t) { return law.survival(t); }, 0, HUGE_VAL, landmarks(law)) ==
          near(law.mean(), 1e-10));
  }
}

TEST_CASE("a tiny expectation keeps its digits", "[integrate]") {
  const auto beyond = [](double x) { return x > 200 ? 1 : 0; };
  CHECK(expectation(Law::exponential(1), beyond, {200}, {}) == near(std::exp(-200.0)));
  CHECK(expectation(Law(Law::Gamma{3, 1}), [](double x) { return std::exp(-1e10 * x); }, {}, {}) ==
        near(std::pow(1 + 1e10, -3)));
}

TEST_CASE("the first crossing is found from a guess that is far off", "[integrate]") {
  CHECK(first_crossing([](double t) { return t * t - 2e-60; }, 1e20, {}) ==
        near(std::sqrt(2e-60), 1e-14));
  CHECK(first_crossing([](double t) { return std::min(t - 5, 0.0); }, 1e-9, {}) == near(5, 1e-14));
  CHECK(first_crossing([](double t) { return t < 3 ? -1 : 1; }, 1, {}) == near(3, 1e-14));
  CHECK(first_crossing([](double) { return 0; }, 1, {}) == 0);
  CHECK(std::isinf(first_crossing([](double) { return -1; }, 1, {})));
}

}  // namespace relsim::test
