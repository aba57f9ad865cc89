#include "sim/fit/region.hpp"
#include "sim/fit/turnbull.hpp"
#include "tests/sim/fit/samples.hpp"

namespace relsim::fit {
namespace {

/// Units come under watch at a uniform age, if they still work then, and are watched for a while.
Sample truncated_sample(const Law& law, int units, StreamAddress address) {
  Stream stream(address);
  std::vector<LifeRecord> records;
  while (std::ssize(records) < units) {
    const double life = law.time_survived_with(stream.uniform());
    const double entry = law.mean() * stream.uniform();
    const double end = entry + 1.5 * law.mean() * stream.uniform();
    if (life > entry)
      records.push_back({std::min(life, end), life <= end ? life : INFINITY, 1, entry});
  }
  return Sample(records);
}

/// Each unit is inspected three times, on a schedule of its own.
Sample inspected_sample(const Law& law, int units, StreamAddress address) {
  Stream stream(address);
  std::vector<LifeRecord> records;
  for (int unit = 0; unit < units; ++unit) {
    const double life = law.time_survived_with(stream.uniform());
    LifeRecord& record = records.emplace_back(LifeRecord{0, INFINITY});
    for (int inspection = 0; inspection < 3 && record.is_censored(); ++inspection) {
      const double time = record.from + law.mean() * stream.uniform();
      (life <= time ? record.to : record.from) = time;
    }
  }
  return Sample(records);
}

/// Counts how often each interval of a fit holds its true value.
class Coverage {
 public:
  Coverage(const Law& law, std::vector<double> parameters)
      : request{0.05, {law.time_survived_with(0.7)}, {0.1}}, truths_(std::move(parameters)) {
    truths_.insert(truths_.end(), {0.7, law.time_survived_with(0.9)});
    held_.resize(truths_.size());
  }

  void add(const Outcome& outcome) {
    ++samples_;
    const Fit* fit = std::get_if<Fit>(&outcome);
    if (fit == nullptr) return;
    ++fits_;
    std::vector<Bounded> estimates;
    for (const FittedParameter& parameter : fit->parameters) {
      if (!parameter.is_held) estimates.push_back(parameter.estimate);
    }
    estimates.insert(estimates.end(), {fit->reliability[0].estimate, fit->quantiles[0].estimate});
    for (std::size_t i = 0; i < truths_.size(); ++i)
      held_[i] += estimates[i].low <= truths_[i] && truths_[i] <= estimates[i].high ? 1 : 0;
  }

  void check(double least_share_fitted) const {
    CAPTURE(held_, fits_);
    CHECK(fits_ >= least_share_fitted * samples_);
    for (const int count : held_) CHECK(count >= 0.9 * fits_);
    CHECK(*std::ranges::min_element(held_) < fits_);
  }

  Request request;

 private:
  std::vector<double> truths_;
  std::vector<int> held_;
  int samples_ = 0, fits_ = 0;
};

void check_coverage(const std::string& family, bool is_truncated) {
  const std::vector<Truth> all = truths();
  const Truth& truth = *std::ranges::find(all, family, &Truth::family);
  Coverage coverage(truth.law, truth.parameters);
  for (std::uint64_t index = 0; index < 300; ++index) {
    const Sample sample = (is_truncated ? truncated_sample : inspected_sample)(
        truth.law, 30, StreamAddress(1) / index);
    coverage.add(fit_law(family_named(family), sample, coverage.request));
  }
  CAPTURE(family, is_truncated);
  coverage.check(0.95);
}

TEST_CASE("95% intervals hold the truth for truncated and for inspected units", "[fit][coverage]") {
  const std::string family = GENERATE("exponential", "rayleigh", "weibull", "lognormal");
  check_coverage(family, GENERATE(true, false));
}

TEST_CASE("So do those of the laws that take longer to fit", "[.][slow-fits]") {
  const std::string family = GENERATE("gamma", "normal");
  check_coverage(family, GENERATE(true, false));
}

TEST_CASE("95% intervals hold the truth with a parameter held", "[fit][coverage]") {
  const Truth truth = GENERATE(
      filter([](const Truth& each) { return each.parameters.size() == 2; }, from_range(truths())));
  const std::size_t held = GENERATE(0, 1);
  const Family family = family_named(truth.family).holding(held, truth.parameters[held]);
  Coverage coverage(truth.law, {truth.parameters[1 - held]});
  for (std::uint64_t index = 0; index < 300; ++index) {
    coverage.add(fit_law(
        family, censored_sample(truth.law, 20, 3 * truth.law.mean(), StreamAddress(1) / index),
        coverage.request));
  }
  CAPTURE(truth.family, held);
  coverage.check(0.99);
}

TEST_CASE("95% intervals hold the truth of a shifted law", "[fit][coverage]") {
  const Truth truth = GENERATE(Truth{"weibull", Law(Law::Weibull{2, 100}, 200), {2, 100, 200}},
                               Truth{"exponential", Law(Law::Exponential{0.01}, 200), {100, 200}});
  Coverage coverage(truth.law, truth.parameters);
  for (std::uint64_t index = 0; index < 200; ++index) {
    coverage.add(fit_shifted_law(family_named(truth.family),
                                 censored_sample(truth.law, 40, 2000, StreamAddress(1) / index),
                                 coverage.request));
  }
  CAPTURE(truth.family);
  coverage.check(0.9);
}

TEST_CASE("95% intervals hold the truth of a mixture", "[fit][coverage]") {
  const Law law(Law::Mixture{{0.3, 0.7}, {Law(Law::Weibull{1.2, 50}), Law(Law::Weibull{4, 500})}});
  Coverage coverage(law, {0.3, 1.2, 50, 4, 500});
  for (std::uint64_t index = 0; index < 150; ++index)
    coverage.add(
        fit_mixture(censored_sample(law, 80, 3000, StreamAddress(1) / index), coverage.request));
  coverage.check(0.95);
}

TEST_CASE("a profile interval is the range over all laws that are likely enough", "[fit]") {
  const Truth truth = GENERATE(
      filter([](const Truth& each) { return each.parameters.size() == 2; }, from_range(truths())));
  const Family& family = family_named(truth.family);
  const Sample sample = truncated_sample(truth.law, 200, StreamAddress(5));
  const Fit fit = std::get<Fit>(fit_law(family, sample, {0.05, {80}, {0.2}}));
  const Likelihood likelihood(sample, family.kind);
  const double level = fit.log_likelihood - likelihood_drop(2, sample.failures(), 0.05);
  Interval reliability{1, 0}, quantile{INFINITY, 0};
  const Triangle& root = fit.covariance_root;
  for (int step = -80; step <= 80; ++step) {
    const double log_spread = fit.point.log_spread + step * root[0][0] / 20;
    const auto height = [&](double location) { return likelihood({location, log_spread}); };
    const double reach = 20 * std::hypot(root[1][0], root[1][1]);
    const double least = family.kind == Form::Kind::normal ? 0 : fit.point.location - reach;
    double low = least, high = fit.point.location + reach;
    for (int cuts = 0; cuts < 24; ++cuts) {
      const double third = (high - low) / 3;
      height(low + third) <= height(high - third) ? low += third : high -= third;
    }
    if (height(low) < level) continue;
    for (double outside : {least, fit.point.location + reach}) {
      double inside = low;
      for (int halvings = 0; halvings < 20; ++halvings) {
        const double middle = (inside + outside) / 2;
        (height(middle) >= level ? inside : outside) = middle;
      }
      const Law law = family.law({inside, log_spread});
      reliability = {std::min(reliability.low, law.survival(80)),
                     std::max(reliability.high, law.survival(80))};
      quantile = {std::min(quantile.low, law.time_survived_with(0.8)),
                  std::max(quantile.high, law.time_survived_with(0.8))};
    }
  }
  CAPTURE(truth.family);
  CHECK(fit.reliability[0].estimate.low == Approx(reliability.low).epsilon(0.005));
  CHECK(fit.reliability[0].estimate.high == Approx(reliability.high).epsilon(0.005));
  CHECK(fit.quantiles[0].estimate.low == Approx(quantile.low).epsilon(0.005));
  CHECK(fit.quantiles[0].estimate.high == Approx(quantile.high).epsilon(0.005));
}

TEST_CASE("units are at risk only from their entry", "[fit]") {
  const Sample sample(
      {{4, 4}, {6, 6, 1, 2}, {7, INFINITY, 1, 4}, {9, 9, 1, 5}, {10, INFINITY, 1, 8}});
  CHECK(sample.exposure() == 17);
  CHECK(fitted("exponential", sample).parameters[0].estimate.value == near(17.0 / 3));
  const auto steps = empirical_reliability(sample, 0.05, 10);
  CHECK(steps[0].at_risk == 2);
  CHECK(steps[1].at_risk == 3);
  CHECK(steps[2].reliability.value == near(0.5 * 2 / 3 * 0.5));
  CHECK(empirical_hazard(sample, 0.05)[0].hazard.value == near(3.0 / 17));
  // For exact times, Turnbull's estimate is the same.
  CHECK(turnbull(sample).back().after == near(0.5 * 2 / 3 * 0.5));
}

TEST_CASE("Turnbull's estimate shares out the units whose intervals overlap", "[fit]") {
  // The likelihood is p^2 (1 - p), with p the chance of the first of two innermost intervals.
  const Sample sample({{0, 2, 2}, {1, 4, 5}, {3, 5, 1}});
  REQUIRE(sample.is_irregular());
  const auto drops = turnbull(sample);
  REQUIRE(drops.size() == 2);
  CHECK((drops[0].from == 1 && drops[0].to == 2 && drops[1].from == 3 && drops[1].to == 4));
  CHECK(drops[0].after == near(1.0 / 3));
}

TEST_CASE("the test of fit gives even p-values for a true law with entry ages", "[fit]") {
  constexpr int samples = 40;
  const Family& family = family_named("rayleigh");
  const auto p_of = [&](const Sample& sample) {
    return test_fit(family, fitted("rayleigh", sample).point, sample, StreamAddress(1))
        .value()
        .p_value;
  };
  double sum = 0;
  for (std::uint64_t index = 0; index < samples; ++index)
    sum += p_of(truncated_sample(Law(Law::Weibull{2, 100}), 40, StreamAddress(2) / index));
  CHECK(sum / samples == Approx(0.5).margin(4 / std::sqrt(12.0 * samples)));
  CHECK(p_of(truncated_sample(Law(Law::Weibull{8, 100}), 200, StreamAddress(2))) < 0.01);
}

TEST_CASE("a known shape makes one failure enough, and none a bound on the scale", "[fit]") {
  const Options options{.held = {{"shape", {3}}}};
  const Analysis one =
      analyse(Sample({{900, 900}, {1500, INFINITY, 6}, {2100, INFINITY, 3}}), options);
  REQUIRE(one.fits.size() == 3);
  const Fit& weibull = *std::ranges::find(one.fits, "weibull", &Fit::name);
  CHECK(weibull.parameters[0].is_held);
  CHECK(weibull.parameters[1].estimate.value == near(100 * std::cbrt(729 + 6 * 3375 + 3 * 9261)));
  CHECK(analyse(Sample({{100, INFINITY, 10}}), options).bounds->least_scale.value() ==
        near(100 * std::cbrt(10 / std::log(20))));
}

}  // namespace
}  // namespace relsim::fit
