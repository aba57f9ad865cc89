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
  std::optional<double> least_scale;  ///< This holds for a Weibull law of the held `shape`.
  double shape = 1;
};

/// A parameter that the user knows. With a unit it applies only to parameters that are times.
struct Held {
  std::string name;
  Quantity value;
};

struct Options {
  double confidence = 0.95;
  std::uint64_t seed = 1;
  std::vector<Held> held;  ///< `shift` may be among them.
  bool fits_shift = false;
  bool fits_mixture = false;
  std::vector<double> times, shares;
};

/// The family with those of its parameters held that these name.
Family with_held(Family family, const std::vector<Held>& held);

/// A point of a probability plot.
struct PlottingPosition {
  double time, share_failed;
};

/// All that life records say.
struct Analysis {
  double units = 0;
  double failures = 0;
  double total_time = 0;
  bool is_grouped = false;
  bool is_truncated = false;
  bool is_irregular = false;
  double first_entry = 0;  ///< No unit was watched before this age.
  std::string untested;    ///< Why these records allow no test of fit; usually empty.
  /// Most failures share their time with another, which no continuous law would give.
  bool looks_rounded = false;
  std::optional<Summary> summary;
  std::optional<Bounds> bounds;
  std::vector<ReliabilityStep> reliability;
  std::vector<PlottingPosition> positions;
  std::vector<HazardStep> hazard;
  std::vector<Fit> fits;  ///< The best first.
  std::vector<NoFit> not_fitted;
};

Analysis analyse(const Sample& sample, const Options& options);

}  // namespace relsim::fit
