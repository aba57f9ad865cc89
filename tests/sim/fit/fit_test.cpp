#include "sim/fit/fit.hpp"

#include <numbers>

#include <catch2/catch.hpp>

#include "sim/fit/analysis.hpp"
#include "sim/fit/likelihood.hpp"
#include "tests/sim/fit/samples.hpp"

namespace relsim::fit {
namespace {

double p_value(const std::string& name, const Sample& sample) {
  return test_fit(family_named(name), fitted(name, sample).point, sample, StreamAddress(1))
      .value()
      .p_value;
}

TEST_CASE("the exponential mean has its chi-square interval", "[fit]") {
  const Sample sample(failures_at({2,  3,  3,  5,  6,  7,  8,  8,  9,  9,  13, 15, 16, 17,
                                   18, 20, 21, 25, 28, 35, 37, 53, 56, 69, 77, 86, 98, 119}));
  const Fit fit = fitted("exponential", sample, 0.1);
  CHECK(fit.parameters[0].estimate.value == near(30.821429));
  CHECK(fit.parameters[0].estimate.low == near(23.177640));
  CHECK(fit.parameters[0].estimate.high == near(43.365442));
  CHECK(fit.distance == Approx(0.113079).margin(1e-6));
  CHECK(p_value("exponential", sample) > 0.1);

  // Two failures in 100 h, with the watch going on: the 95% points for 6 and 4 degrees of freedom.
  const Bounded timed = fitted("exponential", Sample({{10, 10}, {20, 20}, {70, INFINITY}}), 0.1)
                            .parameters[0]
                            .estimate;
  CHECK(timed.low == near(200 / 12.591587));
  CHECK(timed.high == near(200 / 0.7107230));
}

TEST_CASE("lives that wear out reject the exponential law", "[fit]") {
  const Sample sample(failures_at({115, 232, 328, 368, 393, 404, 421, 457, 483, 511, 527, 540,
                                   544, 572, 598, 605, 619, 633, 660, 681, 736, 791, 942}));
  const Analysis analysis = analyse(sample, {0.95});
  CHECK(analysis.summary->mean.value == near(528.69565));
  CHECK(analysis.summary->sd == near(182.57164));
  REQUIRE(analysis.fits.size() == 6);
  CHECK(analysis.fits.back().name == "exponential");
  CHECK(analysis.fits.back().distance == near(0.375311));
  CHECK(analysis.fits.back().goodness->p_value < 0.01);
  const Fit normal = fitted("normal", sample);
  CHECK(normal.parameters[0].estimate.value == near(528.69565));
  CHECK(normal.parameters[1].estimate.value == near(182.57164 * std::sqrt(22.0 / 23)));
}

TEST_CASE("grouped lives have Student's interval and an actuarial hazard", "[fit]") {
  std::vector<LifeRecord> groups;
  for (const double count : {1, 4, 14, 17, 3, 1}) {
    const double from = 150 * static_cast<double>(groups.size());
    groups.push_back({from, from + 150, count});
  }
  const Analysis analysis = analyse(Sample(groups), {0.9});
  CHECK(analysis.summary->mean.value == near(450));
  CHECK(analysis.summary->mean.low == near(411.607));
  CHECK(analysis.summary->mean.high == near(488.393));
  CHECK(analysis.reliability[2].reliability.value == near(21.0 / 40));
  CHECK(analysis.hazard[2].hazard.value == near(14 / (28.0 * 150)));
  CHECK(analysis.fits.back().goodness->p_value < 0.01);
  // The group's number is geometric: 100 groups are outlived and 40 are not.
  CHECK(fitted("exponential", Sample(groups)).parameters[0].estimate.value ==
        near(150 / std::log(1.4)));
}

TEST_CASE("a share of survivors has an exact interval, and no failure a bound", "[fit]") {
  const Bounded share =
      empirical_reliability(Sample({{0, 100, 15}, {100, INFINITY, 985}}), 0.05, 10)
          .back()
          .reliability;
  CHECK(share.value == near(0.985));
  CHECK(share.low == near(0.975380));
  CHECK(share.high == near(0.991581));

  const Analysis none = analyse(Sample({{100, INFINITY, 1000}}), {0.95});
  CHECK(none.fits.empty());
  CHECK(none.bounds->max_unreliability == near(0.00299125));
  CHECK(none.bounds->least_mean == near(1e5 / std::log(20)));
  const Analysis one = analyse(Sample({{40, 40}, {60, INFINITY}}), {0.95});
  CHECK(one.fits.size() == 1);
  CHECK(analyse(Sample({{100, 100, 15}, {100, INFINITY, 985}}), {0.95}).fits.size() == 1);
  CHECK(one.bounds->least_mean == near(200 / 9.487729));
}

TEST_CASE("the product-limit estimate matches a count by hand", "[fit]") {
  const auto steps = empirical_reliability(
      Sample({{1, 1}, {2, INFINITY}, {3, 3}, {3, INFINITY}, {4, 4}}), 0.05, 10);
  REQUIRE(steps.size() == 3);
  CHECK(steps[1].at_risk == 3);
  CHECK(steps[1].reliability.value == near(0.8 * 2 / 3));
  CHECK(steps[2].reliability.value == 0);
}

TEST_CASE("the interval for a complete lognormal sample is Student's", "[fit]") {
  const Fit fit = fitted("lognormal", Sample(failures_at({1, std::numbers::e, std::exp(2.0)})));
  CHECK(fit.parameters[0].estimate.high == near(1 + 4.3026527 / std::sqrt(3.0)));
  CHECK(fit.parameters[1].estimate.value == near(std::sqrt(2.0 / 3)));
}

TEST_CASE("the likelihood is that of the scenario's law, also when condensed", "[fit]") {
  const Truth truth = GENERATE(from_range(truths()));
  const Sample sample = censored_sample(truth.law, 20'000, 2 * truth.law.mean(), StreamAddress(3));
  const Fit fit = fitted(truth.family, sample);
  double sum = 0;
  for (const LifeRecord& record : sample.records()) {
    sum += std::log(record.is_censored() ? fit.law.survival(record.from)
                                         : fit.law.density(record.from));
  }
  CAPTURE(truth.family);
  CHECK(fit.log_likelihood == Approx(sum).epsilon(1e-9));
}

TEST_CASE("95% intervals hold the true parameters of censored samples", "[fit]") {
  constexpr int samples = 300;
  const Truth truth = GENERATE(from_range(truths()));
  std::vector<int> held(truth.parameters.size());
  for (std::uint64_t index = 0; index < samples; ++index) {
    const Fit fit = fitted(truth.family, censored_sample(truth.law, 30, 2 * truth.law.mean(),
                                                         StreamAddress(1) / index));
    for (std::size_t i = 0; i < held.size(); ++i) {
      const Bounded& estimate = fit.parameters[i].estimate;
      held[i] +=
          estimate.low <= truth.parameters[i] && truth.parameters[i] <= estimate.high ? 1 : 0;
    }
  }
  CAPTURE(truth.family);
  for (const int count : held) {
    CHECK(count >= 0.9 * samples);
    CHECK(count < samples);
  }
}

TEST_CASE("the test of fit gives even p-values for a true law, and small ones for a false",
          "[fit]") {
  constexpr int samples = 60;
  const int units = GENERATE(25, 4000);
  const Law law = Law::exponential(0.01);
  double sum = 0;
  for (std::uint64_t index = 0; index < samples; ++index) {
    sum += p_value("exponential", censored_sample(law, units, 200, StreamAddress(2) / index));
  }
  CHECK(sum / samples == Approx(0.5).margin(4 / std::sqrt(12.0 * samples)));
  CHECK(p_value("weibull",
                censored_sample(Law(Law::Lognormal{4, 1}), 4000, 400, StreamAddress(2))) < 0.01);
}

}  // namespace
}  // namespace relsim::fit
