#pragma once

#include <cstdint>
#include <optional>

#include "sim/random/sampler.hpp"

namespace relsim {

enum class Method { automatic, plain, rare };

/// The `run` section of a scenario.
struct RunSettings {
  double precision = 0.01;
  double confidence = 0.95;
  std::uint64_t seed = 1;
  double max_seconds = 60;
  std::optional<std::uint64_t> replications;  ///< Takes the place of `precision`.
  std::optional<double> horizon;              ///< The time observed, after the warm-up.
  std::optional<double> warmup;
  Method method = Method::automatic;
  Sampler sampler = Sampler::batch;
};

}  // namespace relsim
