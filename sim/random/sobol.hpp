#pragma once

#include <cstdint>
#include <vector>

#include "sim/random/stream.hpp"

namespace relsim {

/// Sobol' points with Owen's nested scrambling. Each point is uniform in the cube, and the first
/// 2^k of a sequence have one point in each of 2^k equal parts of every axis. Sequences of
/// different seeds are independent, so their scatter gives the error of a mean.
class ScrambledSobol {
 public:
  static constexpr std::size_t max_dimensions = 3000;
  static constexpr std::uint64_t max_points = std::uint64_t{1} << 31;

  explicit ScrambledSobol(std::size_t dimensions);

  /// Strictly between 0 and 1.
  [[nodiscard]] double coordinate(SplitMix64 seed, std::uint64_t point,
                                  std::size_t dimension) const;

 private:
  static constexpr std::size_t index_bits = 31;

  std::vector<std::uint32_t> directions_;  ///< So many for each dimension as the index has bits.
};

}  // namespace relsim
