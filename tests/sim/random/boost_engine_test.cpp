#include "sim/random/boost_engine.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/independent_bits.hpp>
#include <boost/random/taus88.hpp>
#include <catch2/catch.hpp>

#include "sim/random/variates.hpp"
#include "tests/support/laws.hpp"

namespace relsim {
namespace {

std::vector<double> draws_of(Variates& variates, StreamAddress address, std::size_t count) {
  variates.restart(address);
  std::vector<double> values(count);
  variates.fill(values);
  return values;
}

std::vector<double> sorted_draws(const Law& law, Sampler sampler) {
  Variates variates(law);
  std::vector<double> values = draws_of(variates, StreamAddress(1, sampler), 200'000);
  std::sort(values.data(), values.data() + values.size());
  return values;
}

/// The two-sample test of Kolmogorov and Smirnov at the level 1e-6, for sorted samples of one size.
bool are_alike(const std::vector<double>& first, const std::vector<double>& second) {
  const std::size_t size = first.size();
  double widest = 0;
  for (std::size_t i = 0, j = 0; i < size && j < size;) {
    const double value = std::min(first[i], second[j]);
    while (i < size && first[i] == value) ++i;
    while (j < size && second[j] == value) ++j;
    widest = std::max(widest, std::abs(static_cast<double>(i) - static_cast<double>(j)));
  }
  return widest < std::sqrt(std::log(2 / 1e-6) * static_cast<double>(size));
}

TEST_CASE("The two samplers agree on every law, with other digits", "[sampler]") {
  const std::string text = GENERATE(from_range(test::sample_laws()));
  CAPTURE(text);
  const Law law = test::law_of(text);
  const std::vector<double> ours = sorted_draws(law, Sampler::batch);
  const std::vector<double> theirs = sorted_draws(law, Sampler::boost);
  CHECK(are_alike(ours, theirs));
  CHECK((ours != theirs));
}

TEST_CASE("Samplers that are 4% apart in scale are told apart", "[sampler]") {
  CHECK_FALSE(are_alike(sorted_draws(Law::exponential(1), Sampler::batch),
                        sorted_draws(Law::exponential(1.04), Sampler::boost)));
}

TEST_CASE("Boost's sampler gives the very numbers of Boost.Random", "[sampler]") {
  const StreamAddress address = StreamAddress(5, Sampler::boost) / 3;
  std::vector<std::uint32_t> seeds;
  for (const int i : {0, 1, 2}) seeds.push_back(static_cast<std::uint32_t>(address.word(i)));
  auto first = seeds.begin();
  boost::random::independent_bits_engine<boost::random::taus88, 64, std::uint64_t> engine(
      first, seeds.end());

  SECTION("as words and as discrete choices") {
    Stream stream(address);
    Choices choices;
    choices.restart(address);
    for (int i = 0; i < 100; ++i) {
      const std::uint64_t word = engine();
      CHECK(stream() == word);
      CHECK(choices.happens(0.5) == (uniform_from(word) < 0.5));
    }
  }
  SECTION("as variates") {
    const Law law = Law::exponential(2);
    Variates variates(law);
    for (const double value : draws_of(variates, address, 100)) {
      CHECK(value == boost::random::exponential_distribution<>(2)(engine));
    }
  }
}

TEST_CASE("A stream follows the sampler of its latest address", "[sampler]") {
  const Law law = test::law_of(GENERATE(from_range(test::sample_laws())));
  Choices choices;
  Variates variates(law);
  if (GENERATE(false, true)) variates.let_force(Tail::upper(law), choices);
  const std::vector<double> ours = draws_of(variates, StreamAddress(4), 100);
  const std::vector<double> theirs = draws_of(variates, StreamAddress(4, Sampler::boost), 100);
  CHECK(theirs != ours);
  CHECK(draws_of(variates, StreamAddress(4), 100) == ours);
  CHECK(draws_of(variates, StreamAddress(4, Sampler::boost), 100) == theirs);
}

}  // namespace
}  // namespace relsim
