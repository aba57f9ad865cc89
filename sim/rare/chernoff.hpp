#pragma once

#include <cmath>

/// Chernoff's bounds, which are good enough to steer by and cost one logarithm.
namespace relsim {

/// The chance that a Poisson count with this mean is `count` or more.
inline double poisson_at_least(double count, double mean) {
  if (count <= mean) return 1;
  return mean > 0 ? std::exp(count * std::log(mean / count) + count - mean) : 0;
}

/// The chance of `count` or more successes in so many trials.
inline double binomial_at_least(double count, double trials, double chance) {
  if (count <= trials * chance) return 1;
  if (chance == 0) return 0;
  const double rest = trials - count;
  const double of_rest = rest > 0 ? rest * std::log(trials * (1 - chance) / rest) : 0;
  return std::exp(count * std::log(trials * chance / count) + of_rest);
}

}  // namespace relsim
