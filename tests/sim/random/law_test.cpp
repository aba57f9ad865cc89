#include <cmath>
#include <functional>

#include <catch2/catch.hpp>

#include "tests/support/laws.hpp"

namespace relsim {
namespace {

/// Simpson's rule in the square root of time, which tames the steep start of some laws.
double integral(const std::function<double(double)>& f, const Law& law, double from) {
  constexpr int steps = 4000;
  std::vector<double> cuts{from};
  for (const double kink : law.kinks()) {
    if (kink > from) cuts.push_back(kink);
  }
  cuts.push_back(std::max(cuts.back(), law.time_survived_with(1e-15)));
  double sum = 0;
  for (std::size_t i = 0; i + 1 < cuts.size(); ++i) {
    const double width = (cuts[i + 1] - cuts[i]) * (1 - 1e-13);
    for (int k = 1; k <= steps; ++k) {
      const double u = 1.0 * k / steps;
      const double weight = k == steps ? 1 : 2 + 2 * (k % 2);
      sum += weight * f(cuts[i] + width * u * u) * 2 * u * width / (3 * steps);
    }
  }
  return sum;
}

TEST_CASE("A law's functions agree with one another", "[law]") {
  const std::string text = GENERATE(from_range(test::sample_laws()));
  CAPTURE(text);
  const Law law = test::law_of(text);
  const auto survival = [&](double t) { return law.survival(t); };
  CHECK(law.mean() == Approx(integral(survival, law, 0)).epsilon(1e-7));
  const double square = integral([&](double t) { return 2 * t * law.survival(t); }, law, 0);
  CHECK(law.variance() == Approx(square - law.mean() * law.mean()).epsilon(1e-6));
  for (const double share : {0.95, 0.6, 0.1}) {
    const double t = law.time_survived_with(share);
    CHECK(law.survival(t) <= share);
    CHECK(law.survival(t * (1 - 1e-9)) > share);
    CHECK(law.survival(t) + law.cdf(t) == Approx(1).epsilon(1e-13));
    CHECK(law.excess(t) == Approx(integral(survival, law, t)).epsilon(1e-7).margin(1e-12));
    const double step = t * 1e-7;
    CHECK(law.density(t) == Approx((law.cdf(t + step) - law.cdf(t)) / step).epsilon(1e-4));
  }
}

TEST_CASE("Every way to write a law gives the stated mean and spread", "[law]") {
  const auto [text, mean, sd] = GENERATE(table<std::string, double, double>(
      {{"{law: constant, value: 2 d, shift: 2}", 50, 0},
       {"{law: gamma, shape: 4, rate: 2}", 2, 1},
       {"{law: gamma, shape: 4, mean: 6}", 6, 3},
       {"{law: erlang, mean: 10, sd: 5}", 10, 5},
       {"{law: weibull, shape: 0.5, mean: 2}", 2, std::sqrt(20)},
       {"{law: rayleigh, mean: 3}", 3, 3 * std::sqrt(4 / M_PI - 1)},
       {"{law: normal, mean: 0, sd: 1}", std::sqrt(2 / M_PI), std::sqrt(1 - 2 / M_PI)},
       {"{law: lognormal, mean: 8, sd: 4}", 8, 4},
       {"{law: lognormal, mean: 15, sigma: 0.8}", 15, 15 * std::sqrt(std::expm1(0.64))}}));
  CAPTURE(text);
  CHECK(test::law_of(text).mean() == Approx(mean).epsilon(1e-12));
  CHECK(std::sqrt(test::law_of(text).variance()) == Approx(sd).epsilon(1e-12));
}

TEST_CASE("Tiny probabilities of a law keep their digits", "[law]") {
  const auto relative = [](double value) { return Approx(value).epsilon(1e-9); };
  CHECK(test::law_of("{law: exponential, rate: 1}").cdf(1e-30) == relative(1e-30));
  CHECK(test::law_of("{law: weibull, shape: 2, scale: 1}").cdf(1e-15) == relative(1e-30));
  CHECK(test::law_of("{law: erlang, shape: 2, rate: 1}").cdf(1e-15) == relative(0.5e-30));
  CHECK(test::law_of("{law: erlang, shape: 2, rate: 1}").survival(99) ==
        relative(100 * std::exp(-99)));
  CHECK(test::law_of("{law: normal, mean: 0, sd: 1}").cdf(1e-20) ==
        relative(1e-20 * std::sqrt(2 / M_PI)));
}

TEST_CASE("Exponential and Erlang laws are recognised however written", "[law]") {
  CHECK(test::law_of("{law: weibull, shape: 1, scale: 4}").exponential_rate() == 0.25);
  CHECK(test::law_of("{law: gamma, mean: 9, sd: 9 / sqrt(3)}").erlang()->phases == 3);
  CHECK_FALSE(test::law_of("{law: exponential, mean: 4, shift: 1}").erlang());
  CHECK(test::law_of("{law: uniform, min: 3, max: 3}").constant_value() == 3);
}

}  // namespace
}  // namespace relsim
