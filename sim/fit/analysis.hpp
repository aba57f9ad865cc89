#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "sim/fit/fit.hpp"

namespace relsim::fit {

/// Describes a sample of lives that all ended. A group of lives counts at its midpoint.
struct Summary {
  Bounded mean;   ///< It has Student's interval.
  double sd = 0;  ///< Its divisor is n - 1.
};

/// What little can be said after no failure or one. Each is one-sided, at the full confidence.
struct Bounds {
  double least_mean = 0;  ///< This bound holds if the law is exponential.
  /// For any law: at most this share of units fails by `time`, up to which all were watched.
  double max_unreliability = 1;
  double time = 0;
};

/// All that life records say.
struct Analysis {
  double units = 0;
  double failures = 0;
  double total_time = 0;
  bool is_grouped = false;
  /// Most failures share their time with another, which no continuous law would give.
  bool looks_rounded = false;
  std::optional<Summary> summary;
  std::optional<Bounds> bounds;
  std::vector<ReliabilityStep> reliability;
  std::vector<HazardStep> hazard;
  std::vector<Fit> fits;  ///< The best first.
  std::vector<NoFit> not_fitted;
};

Analysis analyse(const Sample& sample, double confidence, std::uint64_t seed);

}  // namespace relsim::fit
