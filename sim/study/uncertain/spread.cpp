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

double DrawSample::fitted_at(double score, std::vector<std::size_t> draws,
                             const std::function<double(std::size_t)>& value_of) const {
  const auto offset = [&](std::size_t draw) { return normal_score(chances_[draw][0]) - score; };
  std::erase_if(draws,
                [&](std::size_t draw) { return chances_[draw][0] <= 0 || chances_[draw][0] >= 1; });
  std::ranges::stable_sort(draws, {}, [&](std::size_t draw) {
    return std::abs(chances_[draw][0] - normal_below(score));
  });
  draws.resize(std::min(draws.size(),
                        static_cast<std::size_t>(std::sqrt(static_cast<double>(draws.size())))));
  // Most measures are nearer to a power of a parameter than to a multiple of it.
  const double sign = std::copysign(1.0, value_of(draws.front()));
  const bool by_logarithm =
      std::ranges::all_of(draws, [&](std::size_t draw) { return sign * value_of(draw) > 0; });
  const auto count = static_cast<double>(draws.size());
  double mean_x = 0, mean_y = 0, mean_xx = 0, mean_xy = 0;
  for (const std::size_t draw : draws) {
    const double x = offset(draw);
    const double y = by_logarithm ? std::log(sign * value_of(draw)) : value_of(draw);
    mean_x += x / count;
    mean_y += y / count;
    mean_xx += x * x / count;
    mean_xy += x * y / count;
  }
  const double fitted = mean_y - mean_x * (mean_xy - mean_x * mean_y) / (mean_xx - mean_x * mean_x);
  const auto [least, most] = std::ranges::minmax(draws, {}, value_of);
  return std::clamp(by_logarithm ? sign * std::exp(fitted) : fitted, value_of(least),
                    value_of(most));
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

  // Where one law orders the draws, its known quantiles beat those of a small sample.
  if (uncertainty.size() == 1 && !uncertainty.has_jumps() && draws.size() >= 64 && noise > 0) {
    const double correlation = driver(0, draws, ranks).correlation;
    for (std::size_t k = 0; k < levels.size() && std::abs(correlation) > 0.95; ++k) {
      points[k] = fitted_at(std::copysign(1.0, correlation) * normal_score(levels[k]), draws, key);
    }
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
