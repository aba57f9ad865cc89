#include "sim/random/variates.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <catch2/catch.hpp>

#include "sim/stats/distributions.hpp"
#include "tests/support/laws.hpp"

namespace relsim {
namespace {

/// Whether the share of draws above each of the law's quantiles, out to both far tails, is one
/// that chance allows.
bool fits(Variates& variates, const Law& law) {
  constexpr int draws = 400'000;
  std::vector<double> edges;
  for (const double tail : {1e-4, 1e-3, 0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5}) {
    edges.insert(edges.end(), {law.time_survived_with(tail), law.time_survived_with(1 - tail)});
  }
  std::vector<double> above(edges.size());
  for (int i = 0; i < draws; ++i) {
    const double value = variates.next();
    for (std::size_t k = 0; k < edges.size(); ++k) above[k] += value > edges[k] ? 1 : 0;
  }
  for (std::size_t k = 0; k < edges.size(); ++k) {
    const Interval allowed = binomial_interval(above[k], draws, 1e-6);
    if (law.survival(edges[k]) < allowed.low || law.survival(edges[k]) > allowed.high) return false;
  }
  return true;
}

TEST_CASE("Each sampler has the shape of its law, tails included", "[variates]") {
  const std::string text = GENERATE(from_range(test::sample_laws()));
  CAPTURE(text);
  const Law law = test::law_of(text);
  Variates variates(law);
  variates.restart(StreamAddress(1));
  CHECK(fits(variates, law));
}

TEST_CASE("A sampler with the right mean but the wrong shape is caught", "[variates]") {
  const Law drawn = test::law_of("{law: weibull, shape: 1.03, mean: 1}");
  Variates variates(drawn);
  CHECK_FALSE(fits(variates, Law::exponential(1)));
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
