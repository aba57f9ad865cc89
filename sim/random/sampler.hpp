#pragma once

#include <cstdint>

namespace relsim {

/// Says whose code makes the random numbers of a run.
enum class Sampler : std::uint8_t {
  batch,  ///< Our own generators, and variates in SIMD batches.
  boost,  ///< Boost.Random's engine and distributions, as an independent check on ours.
};

}  // namespace relsim
