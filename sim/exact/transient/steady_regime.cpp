#include "sim/exact/transient/steady_regime.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sim/exact/classes.hpp"
#include "sim/exact/long_run.hpp"

namespace relsim {
namespace {

/// Probabilities this near to underflow have lost digits.
constexpr double negligible = 1e-290;

double sum_of(const Weights& weights) {
  return std::accumulate(weights.begin(), weights.end(), 0.0);
}

bool same_shape(const Weights& shape, const Distribution& distribution, double tolerance) {
  const double total = sum_of(shape);
  const double scale = total > 0 ? sum_of(distribution) / total : 0;
  return std::equal(shape.begin(), shape.end(), distribution.begin(), [&](double a, double b) {
    return std::abs(a * scale - b) <= tolerance * b + negligible;
  });
}

Distribution only_where(Distribution distribution, const std::vector<bool>& marks, bool value) {
  for (std::size_t state = 0; state < marks.size(); ++state) {
    if (marks[state] != value) distribution[state] = 0;
  }
  return distribution;
}

/// Where the probability ends that spends these times in the states before it is absorbed.
Distribution absorbed_after(const Chain& chain, const Weights& times,
                            const std::vector<bool>& absorbing) {
  Distribution ends(chain.size(), 0);
  for (StateIndex state = 0; state < chain.size(); ++state) {
    for (const auto& [to, rate] : chain.from(state)) {
      if (absorbing[to]) ends[to] += times[state] * rate;
    }
  }
  return ends;
}

/// x - 1 + exp(-x), which cancels for small x.
double shortfall(double x) {
  if (x > 0.1) return x + std::expm1(-x);
  double sum = 0;
  double term = -x;
  for (int power = 2; power < 14; ++power) {
    term *= -x / power;
    sum += term;
  }
  return sum;
}

}  // namespace

std::optional<SteadyRegime> SteadyRegime::recognise(const Chain& chain, const Distribution& before,
                                                    const Distribution& now,
                                                    const std::vector<Weights>& observed,
                                                    const Deadline& deadline) {
  constexpr double tick_tolerance = 1e-12;
  constexpr double solved_tolerance = 2e-10;
  std::vector<bool> absorbing(chain.size());
  for (StateIndex state = 0; state < chain.size(); ++state) {
    absorbing[state] = chain.exit_rate(state) == 0;
  }
  const Distribution moving = only_where(now, absorbing, false);
  if (!same_shape(only_where(before, absorbing, false), moving, tick_tolerance)) return {};

  SteadyRegime regime;
  regime.discrete_ = chain.is_discrete();
  Distribution lasting = now;
  Distribution decaying(chain.size(), 0);
  Distribution gained(chain.size(), 0);
  if (sum_of(moving) > 0 && surely_reaches(chain, moving, absorbing)) {
    const Weights times = time_spent_before(chain, moving, absorbing, deadline);
    if (!same_shape(times, moving, solved_tolerance)) return {};
    regime.leak_ = sum_of(moving) / sum_of(times);
    lasting = only_where(now, absorbing, true);
    decaying = moving;
    gained = absorbed_after(chain, times, absorbing);
  } else if (!same_shape(long_run(chain, now, deadline), now, solved_tolerance)) {
    return {};
  }
  for (const Weights& weights : observed) {
    regime.lasting_.push_back(mean_of(weights, lasting));
    regime.decaying_.push_back(mean_of(weights, decaying));
    regime.gained_.push_back(mean_of(weights, gained));
  }
  return regime;
}

std::vector<double> SteadyRegime::after_decay(double decay) const {
  std::vector<double> means = lasting_;
  for (std::size_t index = 0; index < means.size(); ++index) {
    means[index] += decaying_[index] * std::exp(-decay) - gained_[index] * std::expm1(-decay);
  }
  return means;
}

Means SteadyRegime::carried_on(double decay, double duration) const {
  const double rate = discrete_ ? -std::log1p(-leak_) : leak_;
  // The mass that is still moving at the start spends these mean times moving and absorbed.
  double time_moving = duration;
  double time_absorbed = 0;
  if (leak_ > 0) {
    time_moving = -std::expm1(-rate * duration) / leak_;
    const double within_steps = discrete_ ? duration * shortfall(rate) : 0;
    time_absorbed = (shortfall(rate * duration) - within_steps) / leak_;
  }
  Means means{after_decay(decay + rate * duration), {}};
  for (std::size_t index = 0; index < lasting_.size(); ++index) {
    means.integral.push_back((lasting_[index] - gained_[index] * std::expm1(-decay)) * duration +
                             std::exp(-decay) *
                                 (decaying_[index] * time_moving + gained_[index] * time_absorbed));
  }
  return means;
}

}  // namespace relsim
