#include "models/queue/arrival_process.hpp"

#include <algorithm>
#include <cmath>

#include "models/queue/spec.hpp"

namespace relsim::queue {
namespace {

/// An arrival that is due at the end of its phase but for rounding still comes.
constexpr double just_before = 1 - 1e-12;
constexpr double max_gaps_summed = 4096;

/// The mean number of whole gaps in a time of this law.
double mean_multiples(const Law& length, double gap) {
  if (const auto value = length.constant_value()) return std::floor(*value / gap / just_before);
  if (const auto rate = length.exponential_rate()) return 1 / std::expm1(*rate * gap);
  double sum = 0;
  for (int gaps = 1; gaps <= max_gaps_summed; ++gaps) {
    const double chance = length.survival(gaps * gap * just_before);
    if (chance == 0) return sum;
    sum += chance;
  }
  return sum + length.excess((max_gaps_summed + 0.5) * gap) / gap;
}

}  // namespace

double SourcePhase::mean_arrivals() const {
  if (!gap || gap->min() * just_before > lasts.max()) return 0;
  if (const auto rate = gap->exponential_rate()) return *rate * lasts.mean();
  if (const auto period = gap->constant_value()) return mean_multiples(lasts, *period);
  // The line that a renewal function approaches, or a part of it where the phase is too short.
  const double gaps = lasts.mean() / gap->mean();
  return std::max({gaps + std::min(gaps, (variability(*gap) - 1) / 2), gap->cdf(lasts.mean()),
                   gaps * gaps / (2 + 2 * gaps)});
}

bool SourcePhase::has_exact_mean() const {
  if (!gap || gap->exponential_rate()) return true;
  const auto period = gap->constant_value();
  return period && (lasts.constant_value() || lasts.exponential_rate() ||
                    lasts.max() < max_gaps_summed * *period);
}

std::vector<const Law*> ArrivalProcess::laws() const {
  std::vector<const Law*> all;
  if (is_silent()) return all;
  if (phases.empty() && !trace) all.push_back(&gap);
  if (first) all.push_back(&*first);
  for (const SourcePhase& phase : phases) {
    all.push_back(&phase.lasts);
    if (phase.gap) all.push_back(&*phase.gap);
  }
  return all;
}

bool ArrivalProcess::is_deterministic() const {
  const auto is_constant = [](const Law* law) { return law->constant_value().has_value(); };
  return is_silent() || (!random_batch && std::ranges::all_of(laws(), is_constant));
}

bool ArrivalProcess::has_unbounded_gaps() const { return is_renewal() && std::isinf(gap.max()); }

double ArrivalProcess::mean_cycle() const {
  if (phases.empty()) return trace ? repeat_every : gap.mean();
  double sum = 0;
  for (const SourcePhase& phase : phases) sum += phase.lasts.mean();
  return sum;
}

double ArrivalProcess::mean_batch() const {
  return random_batch ? random_batch->mean() : static_cast<double>(batch);
}

double ArrivalProcess::max_batch() const {
  return random_batch ? random_batch->max() : static_cast<double>(batch);
}

double ArrivalProcess::peak_item_rate() const {
  double peak = item_rate();
  for (const SourcePhase& phase : phases) {
    if (phase.gap)
      peak = std::max(peak, static_cast<double>(count) * mean_batch() / phase.gap->mean());
  }
  return peak;
}

bool ArrivalProcess::has_exact_rate() const {
  return !is_closed && std::ranges::all_of(phases, &SourcePhase::has_exact_mean);
}

double ArrivalProcess::gap_variability() const {
  if (phases.empty()) return variability(gap);
  // A cycle of phases renews the source. Its count varies with their lengths and within each.
  const double rate = 1 / gap.mean();
  double variance = 0;
  for (const SourcePhase& phase : phases) {
    const double excess = (phase.gap ? 1 / phase.gap->mean() : 0) - rate;
    variance += excess * excess * finite_variance(phase.lasts);
    if (phase.gap) variance += phase.mean_arrivals() * variability(*phase.gap);
  }
  return variance / (rate * mean_cycle());
}

double ArrivalProcess::dispersion() const {
  return mean_batch() * (gap_variability() + (random_batch ? variability(*random_batch) : 0));
}

double ArrivalProcess::variance_rate() const {
  return item_rate() * mean_batch() *
         (gap_variability() + (random_batch ? variability(*random_batch) : 0));
}

}  // namespace relsim::queue
