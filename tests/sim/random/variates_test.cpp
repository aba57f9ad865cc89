#include "sim/random/variates.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <set>

#include <catch2/catch.hpp>

#include "sim/random/pools.hpp"
#include "sim/simd/math.hpp"
#include "sim/stats/distributions.hpp"
#include "tests/support/instruction_sets.hpp"
#include "tests/support/laws.hpp"

namespace relsim {
namespace {

/// Whether the share of draws above each of the law's quantiles, out to both far tails, is one
/// that chance allows.
bool fits(const Law& law, const std::function<double()>& draw) {
  constexpr int draws = 400'000;
  std::vector<double> edges;
  for (const double tail : {1e-4, 1e-3, 0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5}) {
    edges.insert(edges.end(), {law.time_survived_with(tail), law.time_survived_with(1 - tail)});
  }
  std::vector<double> above(edges.size());
  // Through pointers, since tests are not optimised.
  const double* const edge = edges.data();
  double* const count = above.data();
  const std::size_t size = edges.size();
  for (int i = 0; i < draws; ++i) {
    const double value = draw();
    for (std::size_t k = 0; k < size; ++k) count[k] += static_cast<int>(value > edge[k]);
  }
  for (std::size_t k = 0; k < size; ++k) {
    const Interval allowed = binomial_interval(above[k], draws, 1e-6);
    if (law.survival(edges[k]) < allowed.low || law.survival(edges[k]) > allowed.high) return false;
  }
  return true;
}

TEST_CASE("Each sampler has the shape of its law, tails included", "[variates]") {
  const std::string text = GENERATE(from_range(test::sample_laws()));
  const Law law = test::law_of(text);
  test::on_each_instruction_set([&](simd::InstructionSet set) {
    CAPTURE(text, simd::name_of(set));
    Variates variates(law);
    variates.restart(StreamAddress(1) / static_cast<std::uint64_t>(set));
    CHECK(fits(law, [&] { return variates.next(); }));
  });
}

TEST_CASE("Boost's sampler has the shape of each law, tails included", "[variates][sampler]") {
  const std::string text = GENERATE(from_range(test::sample_laws()));
  CAPTURE(text);
  const Law law = test::law_of(text);
  Variates variates(law);
  variates.restart(StreamAddress(1, Sampler::boost));
  CHECK(fits(law, [&] { return variates.next(); }));
}

constexpr std::size_t draws_for_tails = 1 << 22;

/// Draws many values, and keeps those in the outermost thousandth at either end.
std::vector<double> extreme_draws(const Law& law) {
  const double low = law.time_survived_with(1 - 1e-3);
  const double high = law.time_survived_with(1e-3);
  Variates variates(law);
  variates.restart(StreamAddress(2));
  std::vector<double> batch(1024);
  std::vector<double> extremes;
  const double* const end = batch.data() + batch.size();
  for (std::size_t drawn = 0; drawn < draws_for_tails; drawn += batch.size()) {
    variates.fill(batch);
    for (const double* value = batch.data(); value != end; ++value) {
      if (*value < low || *value > high) extremes.push_back(*value);
    }
  }
  return extremes;
}

bool tails_fit(const Law& law, const std::vector<double>& extremes) {
  const auto is_plausible = [&](double chance, const auto& holds) {
    const auto hits = static_cast<double>(std::ranges::count_if(extremes, holds));
    const Interval allowed = binomial_interval(hits, draws_for_tails, 1e-6);
    return allowed.low <= chance && chance <= allowed.high;
  };
  return std::ranges::all_of(std::array{9e-4, 1e-4, 1e-5, 1e-6, 1e-9}, [&](double tail) {
    const double low = std::nextafter(law.time_survived_with(1 - tail), 0);
    const double high = law.time_survived_with(tail);
    return is_plausible(law.cdf(low), [low](double value) { return value <= low; }) &&
           is_plausible(law.survival(high), [high](double value) { return value > high; });
  });
}

TEST_CASE("The far tails fit, with the same digits on every instruction set", "[variates]") {
  const std::string text = GENERATE(from_range(test::sample_laws()));
  const Law law = test::law_of(text);
  std::vector<double> first;
  test::on_each_instruction_set([&](simd::InstructionSet set) {
    CAPTURE(text, simd::name_of(set));
    const std::vector<double> extremes = extreme_draws(law);
    if (set == simd::InstructionSet::portable) first = extremes;
    CHECK(tails_fit(law, extremes));
    CHECK((extremes == first));
  });
}

TEST_CASE("A sampler that cuts off its last hundred-thousandth is caught", "[variates]") {
  const Law law = Law::exponential(1);
  std::vector<double> extremes = extreme_draws(law);
  const double cut = law.time_survived_with(1e-5);
  for (double& value : extremes) value = std::min(value, cut);
  CHECK_FALSE(tails_fit(law, extremes));
}

TEST_CASE("The draws depend on the address alone", "[variates]") {
  const std::string text = GENERATE(from_range(test::sample_laws()));
  const Law law = test::law_of(text);
  const StreamAddress address(7, GENERATE(Sampler::batch, Sampler::boost));
  std::vector<double> expected(5003);
  Variates first(law);
  first.restart(address);
  std::generate(expected.begin(), expected.end(), [&] { return first.next(); });

  test::on_each_instruction_set([&](simd::InstructionSet set) {
    for (const std::size_t purposes : {1, 10'000}) {
      CAPTURE(text, simd::name_of(set), purposes);
      Variates variates(law, purposes);
      variates.next();
      variates.restart(address);
      std::vector<double> drawn(expected.size());
      for (std::size_t i = 0; i < 3; ++i) drawn[i] = variates.next();
      variates.fill(std::span(drawn).subspan(3));
      CHECK((drawn == expected));
    }
  });
}

TEST_CASE("First draws of neighbouring addresses have the law's shape", "[variates]") {
  const Law law =
      test::law_of(GENERATE("{law: exponential, mean: 3}", "{law: gamma, mean: 1, sd: 2}"));
  Variates variates(law);
  const StreamAddress root(1, GENERATE(Sampler::batch, Sampler::boost));
  std::uint64_t replication = 0;
  CHECK(fits(law, [&] {
    variates.restart(root / replication++);
    return variates.next();
  }));
}

TEST_CASE("Pooled purposes each keep their own law", "[variates]") {
  std::vector<Law> laws{Law::constant(7), test::law_of("{law: weibull, shape: 3.5, scale: 90}")};
  for (const std::string& text : test::sample_laws()) laws.push_back(test::law_of(text));
  std::vector<const Law*> purposes(2000);
  for (std::size_t i = 0; i < 1500; ++i) purposes[i] = &laws[i % laws.size()];
  Pools pools(purposes);
  REQUIRE(pools.in_use());
  pools.restart(StreamAddress(3, GENERATE(Sampler::batch, Sampler::boost)));
  CHECK(pools.next(0) == 7);
  for (std::size_t i = 1; i < laws.size(); ++i) {
    CAPTURE(i);
    CHECK(fits(laws[i], [&] { return pools.next(i); }));
  }
}

TEST_CASE("Few purposes keep their own streams", "[variates]") {
  const Law law = Law::exponential(1);
  CHECK_FALSE(Pools(std::vector<const Law*>(100, &law)).in_use());
}

TEST_CASE("A sampler with the right mean but the wrong shape is caught", "[variates]") {
  const Law drawn = test::law_of("{law: weibull, shape: 1.03, mean: 1}");
  Variates variates(drawn);
  CHECK_FALSE(fits(Law::exponential(1), [&] { return variates.next(); }));
}

/// The greatest relative error, in units of 2^-52, at points that `place` makes from uniforms.
double worst_error(double (*ours)(double), long double (*truth)(long double),
                   double (*place)(double)) {
  Stream stream;
  long double worst = 0;
  for (int i = 0; i < 20'000; ++i) {
    const double x = place(stream.uniform());
    worst = std::max(worst, std::abs(ours(x) / truth(x) - 1));
  }
  return static_cast<double>(worst) * 0x1p52;
}

TEST_CASE("The vector functions keep their relative accuracy at both ends", "[variates]") {
  CHECK(worst_error(simd::log, logl, [](double u) { return 2 * u; }) < 4);
  CHECK(worst_error(simd::log, logl, [](double u) { return std::exp(1400 * (u - 0.5)); }) < 4);
  CHECK(worst_error(simd::log, logl, [](double u) { return 1 - std::exp(-36 * u); }) < 4);
  CHECK(worst_error(simd::exp, expl, [](double u) { return 1416 * (u - 0.5); }) < 4);
  const auto sin_pi = [](long double x) { return sinl(std::numbers::pi_v<long double> * x); };
  CHECK(worst_error(simd::sin_pi, sin_pi, [](double u) { return u - 0.5; }) < 4);
  CHECK(simd::exp(-740) == std::exp(-740));
  CHECK(simd::exp(-1e300) == 0);
  CHECK(simd::exp(710) == HUGE_VAL);
  CHECK(uniform_from(0) == 0x1p-53);
  CHECK(uniform_from(~std::uint64_t{0}) == 1 - 0x1p-53);
}

TEST_CASE("Streams of neighbouring addresses have nothing in common", "[variates]") {
  std::set<std::uint64_t> seen;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    for (std::uint64_t replication = 0; replication < 12; ++replication) {
      for (std::uint64_t purpose = 0; purpose < 12; ++purpose) {
        Stream stream(StreamAddress(seed) / replication / purpose);
        seen.insert({stream(), stream()});
      }
    }
  }
  CHECK(seen.size() == std::size_t{2} * 12 * 12 * 12);
}

}  // namespace
}  // namespace relsim
