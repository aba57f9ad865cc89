#include "sim/stats/unseen.hpp"

#include <algorithm>
#include <cmath>

namespace relsim {
namespace {

/// The frequencies are rough, and may be this much too low.
constexpr double frequency_margin = 3;

double effect_of_one(const Statistic& statistic, const Cause& cause, const Exposure& exposure) {
  if (statistic.form == Statistic::Form::sd) {
    const double variance = exposure.value * exposure.value;
    const double added = std::abs(std::pow(cause.column - exposure.mean, 2) - variance);
    return std::sqrt(variance + added / exposure.base) - exposure.value;
  }
  const double base = statistic.form == Statistic::Form::mean ? 1 : cause.base;
  return std::abs(cause.column - exposure.value * base) / exposure.base;
}

}  // namespace

UnseenCauses::UnseenCauses(const Statistic& statistic, const Exposure& exposure) {
  if (!statistic.causes || !(exposure.base > 0)) return;
  for (const Cause& cause : *statistic.causes) {
    const double length = cause.is_persistent ? exposure.horizon : 1;
    if (length == 0) continue;
    const double each = effect_of_one(statistic, cause, exposure) * length;
    const double share = each * frequency_margin * cause.frequency * exposure.effort / length;
    const bool outlasts = exposure.horizon > 0 && cause.duration > exposure.warmup;
    const double unreached =
        outlasts ? std::min(1.0, (cause.duration - exposure.warmup) / exposure.horizon) : 0;
    if (share > 0) effects_.push_back({&cause, each, share, share * unreached});
  }
  std::ranges::stable_sort(effects_, std::greater<>(), &Effect::each);
}

std::pair<std::size_t, double> UnseenCauses::best_split(double missed) const {
  std::pair<std::size_t, double> best{0, HUGE_VAL};
  double shares = 0;
  for (std::size_t i = 0; i <= effects_.size(); ++i) {
    const double total = shares + (i < effects_.size() ? missed * effects_[i].each : 0);
    if (total < best.second) best = {i, total};
    if (i < effects_.size()) shares += effects_[i].share - effects_[i].unreached;
  }
  return best;
}

double UnseenCauses::bound(double missed) const {
  double total = best_split(missed).second;
  for (const Effect& effect : effects_) total += effect.unreached;
  return total;
}

std::string UnseenCauses::worst(double missed) const {
  const std::size_t split = best_split(missed).first;
  const Cause* found = nullptr;
  double most = -1;
  for (std::size_t i = 0; i < effects_.size(); ++i) {
    const Effect& effect = effects_[i];
    const double part =
        i < split ? effect.share : effect.unreached + (i == split ? missed * effect.each : 0);
    if (part > most) found = effect.cause;
    most = std::max(most, part);
  }
  return found != nullptr ? found->name : "";
}

double UnseenCauses::variance() const {
  double sum = 0;
  for (const Effect& effect : effects_) sum += effect.each * effect.share / frequency_margin;
  return sum;
}

double UnseenCauses::longest_with(double share) const {
  std::vector<Effect> slowest_first = effects_;
  std::ranges::stable_sort(slowest_first, std::greater<>(),
                           [](const Effect& effect) { return effect.cause->duration; });
  double shares = 0;
  for (const Effect& effect : slowest_first) {
    shares += effect.share;
    if (shares > share) return effect.cause->duration;
  }
  return 0;
}

}  // namespace relsim
