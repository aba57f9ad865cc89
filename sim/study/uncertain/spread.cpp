#include "sim/study/uncertain/spread.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace relsim {

void DrawSample::add(double weight, const std::vector<double>& scores, std::vector<Value> values) {
  weights_.push_back(weight);
  std::vector<double>& chances = chances_.emplace_back(scores.size());
  std::ranges::transform(scores, chances.begin(), normal_below);
  values_.push_back(std::move(values));
}

/// The share is Sobol's first-order index, from Legendre's polynomials in the parameter's rank.
/// Ranks keep it meaningful where the measure's own variance is infinite.
Spread::Driver DrawSample::driver(std::size_t law, const std::vector<std::size_t>& draws,
                                  const std::vector<double>& ranks) const {
  const std::size_t degree = draws.size() < 1024 ? 3 : 8;
  std::vector<double> covariances(degree);
  std::vector<double> norms(degree);
  double variance = 0;
  for (std::size_t i = 0; i < draws.size(); ++i) {
    const double weight = weights_[draws[i]];
    const double x = 2 * chances_[draws[i]][law] - 1;
    variance += weight * ranks[i] * ranks[i];
    double lower = 1;
    double polynomial = x;
    for (std::size_t k = 0; k < degree; ++k) {
      covariances[k] += weight * ranks[i] * polynomial;
      norms[k] += weight * polynomial * polynomial;
      const auto n = static_cast<double>(k + 1);
      lower = std::exchange(polynomial, ((2 * n + 1) * x * polynomial - n * lower) / (n + 1));
    }
  }
  Spread::Driver found;
  for (std::size_t k = 0; k < degree; ++k)
    found.share += covariances[k] * covariances[k] / norms[k] / variance;
  found.share = chances_.front().size() == 1 ? 1 : std::min(found.share, 1.0);
  found.correlation = covariances[0] / std::sqrt(norms[0] * variance);
  return found;
}

std::optional<Spread> DrawSample::spread(std::size_t measure, MeasureKind kind,
                                         const Uncertainty& uncertainty) const {
  std::vector<std::size_t> draws;
  double total = 0;
  double mean = 0;
  for (std::size_t draw = 0; draw < size(); ++draw) {
    if (!std::isfinite(values_[draw][measure].value)) continue;
    draws.push_back(draw);
    total += weights_[draw];
    mean += weights_[draw] * values_[draw][measure].value;
  }
  if (draws.empty()) return std::nullopt;
  // A probability near 1 goes by its complement, negated to keep the order.
  const bool is_flipped = kind == MeasureKind::probability && mean > total / 2;
  const auto key = [&](std::size_t draw) {
    return is_flipped ? -values_[draw][measure].complement : values_[draw][measure].value;
  };
  std::ranges::stable_sort(draws, {}, key);

  std::vector<double> ranks(draws.size());
  std::array<double, 3> points{};
  constexpr std::array levels{0.05, 0.5, 0.95};
  double below = 0;
  for (std::size_t first = 0, last = 0; first < draws.size(); first = last) {
    double tied = 0;
    for (; last < draws.size() && key(draws[last]) == key(draws[first]); ++last)
      tied += weights_[draws[last]] / total;
    for (std::size_t i = first; i < last; ++i) ranks[i] = below + tied / 2 - 0.5;
    for (std::size_t k = 0; k < levels.size(); ++k) {
      if (below < levels[k]) points[k] = key(draws[first]);
    }
    below += tied;
  }

  // The errors of the estimates widen the sample, so their share of its width is taken out again.
  double noise = 0;
  double variance = 0;
  for (const std::size_t draw : draws) {
    const double within = std::clamp(key(draw), points[0], points[2]);
    variance += weights_[draw] * std::pow(within - points[1], 2);
    if (within == key(draw)) noise += weights_[draw] * std::pow(values_[draw][measure].error, 2);
  }
  const double kept =
      noise > 0 && variance > 0 ? std::sqrt(std::max(0.0, 1 - noise / variance)) : 1;
  if (kept < 1) {
    for (double& point : points) point = points[1] + kept * (point - points[1]);
  }

  const double offset = is_flipped ? 1 : 0;
  Spread spread{offset + points[0], offset + points[1], offset + points[2], {}, true};
  if (is_flipped)
    spread.complement = {std::abs(points[0]), std::abs(points[1]), std::abs(points[2])};
  if (key(draws.front()) == key(draws.back()) || kept < 0.5) return spread;
  for (std::size_t law = 0; law < uncertainty.size(); ++law) {
    spread.drivers.push_back(driver(law, draws, ranks));
    spread.drivers.back().parameter = uncertainty.name(law);
  }
  std::ranges::stable_sort(spread.drivers, std::greater(), &Spread::Driver::share);
  return spread;
}

}  // namespace relsim
