#include "sim/random/sobol.hpp"

#include <boost/random/sobol.hpp>

namespace relsim {

ScrambledSobol::ScrambledSobol(std::size_t dimensions) : directions_(dimensions * index_bits) {
  // Boost goes in Gray's order and leaves out the origin, so these of its points are the
  // directions.
  boost::random::sobol_engine<std::uint32_t, 32> engine(dimensions);
  for (std::size_t bit = 0; bit < index_bits; ++bit) {
    engine.seed((std::uint32_t{2} << bit) - 2);
    for (std::size_t dimension = 0; dimension < dimensions; ++dimension) {
      directions_[dimension * index_bits + bit] = engine();
    }
  }
}

double ScrambledSobol::coordinate(SplitMix64 seed, std::uint64_t point,
                                  std::size_t dimension) const {
  std::uint32_t plain = 0;
  for (std::size_t bit = 0; point >> bit != 0; ++bit) {
    if ((point >> bit & 1) != 0) plain ^= directions_[dimension * index_bits + bit];
  }
  // Each digit is flipped by a coin of its own for every value of the digits before it. One word
  // holds the coins of four levels of that tree.
  const SplitMix64 coins = seed.split(dimension);
  std::uint64_t path = 1;
  std::uint64_t scrambled = 0;
  for (int shift = 28; shift >= 0; shift -= 4) {
    const std::uint64_t word = coins.word(path);
    std::uint64_t node = 1;
    for (int bit = 3; bit >= 0; --bit) {
      const std::uint64_t digit = plain >> (shift + bit) & 1;
      scrambled = scrambled << 1 | (digit ^ (word >> node & 1));
      node = node << 1 | digit;
    }
    path = path << 4 | (node & 15);
  }
  return uniform_from(scrambled << 32 | coins.word(path) >> 32);
}

}  // namespace relsim
