#include "sim/exact/transient/tick_series.hpp"

#include <algorithm>
#include <cmath>

namespace relsim {
namespace {

/// A Poisson count of this mean is never above the result, as far as a double can tell.
double poisson_ceiling(double mean) { return mean + 40 * std::sqrt(mean) + 200; }

}  // namespace

TickSeries::TickSeries(const Chain& chain, const JumpChain& jumps, const Distribution& initial,
                       const std::vector<Weights>& observed, const Deadline& deadline)
    : chain_(chain),
      jumps_(jumps),
      observed_(observed),
      deadline_(deadline),
      now_(initial),
      sums_(observed.size(), 0) {
  for (const Weights& weights : observed) {
    std::vector<Term>& terms = terms_.emplace_back();
    double& largest = largest_weights_.emplace_back(0);
    for (StateIndex state = 0; state < chain.size(); ++state) {
      if (weights[state] != 0) terms.push_back({state, weights[state]});
      largest = std::max(largest, std::abs(weights[state]));
    }
  }
  record(current_means());
}

double TickSeries::ticks_for(double t) const {
  const double mean = jumps_.tick_rate() * t;
  return jumps_.is_discrete() ? t : mean + 10 * std::sqrt(mean) + 20;
}

bool TickSeries::settles_within(double ticks) {
  while (!regime_ && static_cast<double>(recorded()) < ticks) {
    tick();
    if (recorded() < next_look_) continue;
    next_look_ = recorded() + recorded() / 2;
    regime_ = SteadyRegime::recognise(chain_, before_, now_, observed_, deadline_);
    regime_start_ = recorded() - 1;
  }
  return regime_.has_value();
}

Means TickSeries::means(double t) {
  const auto known_until = [&](double time) {
    return jumps_.is_discrete() ? after_ticks(static_cast<std::size_t>(time))
                                : poisson_average(time);
  };
  if (!regime_) return known_until(t);

  // From `start` on, the regime is sure to have begun, even given that nothing was absorbed.
  const auto ticks = static_cast<double>(regime_start_);
  const double leak = regime_->leak();
  const double rate = jumps_.tick_rate();
  const double start = jumps_.is_discrete() ? ticks : poisson_ceiling(ticks) / (rate - leak);
  if (t <= start) return known_until(t);
  const double decay = jumps_.is_discrete() ? 0 : leak * start + ticks * std::log1p(-leak / rate);
  Means means = regime_->carried_on(decay, t - start);
  const Means earlier = known_until(start);
  for (std::size_t index = 0; index < observed_.size(); ++index) {
    means.integral[index] += earlier.integral[index];
  }
  return means;
}

std::vector<double> TickSeries::current_means() const {
  std::vector<double> means;
  means.reserve(terms_.size());
  for (const std::vector<Term>& terms : terms_) {
    double& mean = means.emplace_back(0);
    for (const auto& [state, weight] : terms) mean += weight * now_[state];
  }
  return means;
}

void TickSeries::record(const std::vector<double>& means) {
  for (const double mean : means) {
    sums_.push_back(sums_[means_.size()] + mean);
    means_.push_back(mean);
  }
}

void TickSeries::tick() {
  if (jumps_.work() > 1e4 || recorded() % 64 == 0) deadline_.check();
  if (regime_) {
    const double decay_per_tick = -std::log1p(-regime_->leak() / jumps_.tick_rate());
    record(regime_->after_decay(decay_per_tick * static_cast<double>(recorded() - regime_start_)));
    return;
  }
  before_.swap(now_);
  jumps_.step(before_, now_);
  record(current_means());
}

Means TickSeries::after_ticks(std::size_t ticks) {
  while (recorded() <= ticks) tick();
  const std::size_t count = observed_.size();
  const double* const means = &means_[ticks * count];
  const double* const sums = &sums_[ticks * count];
  return {{means, means + count}, {sums, sums + count}};
}

// The terms are taken outwards from the likeliest count until none can matter to any result, so a
// tiny probability gets all the terms that it needs.
Means TickSeries::poisson_average(double t) {
  const double mean_ticks = jumps_.tick_rate() * t;
  const std::size_t count = observed_.size();
  Means result{std::vector<double>(count, 0), std::vector<double>(count, 0)};
  double total_chance = 0;
  const auto add_matters = [&](std::size_t ticks, double chance) {
    while (recorded() <= ticks) tick();
    total_chance += chance;
    bool matters = false;
    for (std::size_t index = 0; index < count; ++index) {
      result.at[index] += chance * means_[ticks * count + index];
      result.integral[index] += chance * sums_[ticks * count + index];
      const double least =
          std::min(std::abs(result.at[index]), std::abs(result.integral[index]) / (mean_ticks + 1));
      matters = matters || chance * largest_weights_[index] > 1e-18 * least;
    }
    return matters && chance > 1e-305;
  };
  const auto likeliest = static_cast<std::size_t>(mean_ticks);
  double chance = 1;
  for (std::size_t ticks = likeliest; add_matters(ticks, chance);) {
    chance *= mean_ticks / static_cast<double>(++ticks);
  }
  chance = 1;
  for (std::size_t ticks = likeliest; ticks > 0; --ticks) {
    chance *= static_cast<double>(ticks) / mean_ticks;
    if (!add_matters(ticks - 1, chance)) break;
  }
  for (double& value : result.at) value /= total_chance;
  for (double& value : result.integral) value /= total_chance * jumps_.tick_rate();
  return result;
}

}  // namespace relsim
