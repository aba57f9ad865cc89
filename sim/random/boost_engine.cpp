#include "sim/random/boost_engine.hpp"

#include <bit>

#include <boost/random/independent_bits.hpp>
#include <boost/random/taus88.hpp>

#include "sim/random/boost_distributions.hpp"
#include "sim/random/stream.hpp"

namespace relsim {
namespace {

using Taus88 = boost::random::independent_bits_engine<boost::random::taus88, 64, std::uint64_t>;

BoostEngine::State seeded_state(SplitMix64 seeds) {
  std::array<std::uint32_t, 3> words{};
  for (std::size_t i = 0; i < words.size(); ++i) {
    words[i] = static_cast<std::uint32_t>(seeds.word(i));
  }
  auto* first = words.data();
  return std::bit_cast<BoostEngine::State>(Taus88(first, first + words.size()));
}

}  // namespace

BoostEngine::BoostEngine(SplitMix64 seeds) : state_(seeded_state(seeds)) {}

std::uint64_t BoostEngine::operator()() {
  auto engine = std::bit_cast<Taus88>(state_);
  const std::uint64_t word = engine();
  state_ = std::bit_cast<State>(engine);
  return word;
}

void BoostEngine::fill(const Law& law, std::span<double> values) {
  auto engine = std::bit_cast<Taus88>(state_);
  BoostDistributions(engine).fill(law, values);
  state_ = std::bit_cast<State>(engine);
}

}  // namespace relsim
