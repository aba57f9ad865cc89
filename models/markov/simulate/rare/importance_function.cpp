#include "models/markov/simulate/rare/importance_function.hpp"

#include <algorithm>

#include "models/markov/simulate/likeliest_routes.hpp"

namespace relsim::markov {
namespace {

constexpr double least_importance = 1e-290;
/// Each epoch has a quarter of the time left that the one before had.
constexpr double epoch_ratio = 4;
/// All epochs together have levels for at most so many states.
constexpr std::size_t max_levels_kept = 200'000;

}  // namespace

ImportanceFunction::ImportanceFunction(const Spec& spec, const RareEventTarget& target)
    : spec_(&spec), target_(&target) {
  const Chain& chain = spec.chain;
  double fastest = 0;
  for (StateIndex state = 0; state < chain.size(); ++state)
    fastest = std::max(fastest, chain.exit_rate(state));
  // Where only the last state counts, the last moments matter most. Else one more epoch will do.
  const bool counts_the_end =
      target.rare_column == RareEventTarget::ends_inside && !target.ends_at_goal;
  for (double left = target.mission / epoch_ratio;
       left < never &&
       (counts_the_end ? left * fastest * epoch_ratio > 1 : epoch_starts_.size() < 2) &&
       epoch_starts_.size() * chain.size() < max_levels_kept;
       left /= epoch_ratio) {
    const double start =
        chain.is_discrete() ? std::floor(target.mission - left) : target.mission - left;
    if (start <= epoch_starts_.back() || start >= target.mission) break;
    epoch_starts_.push_back(start);
  }
  for (const double start : epoch_starts_) {
    const Weights importance = importances(target.mission - start);
    if (start == 0 && target.mission < never) least_importance_ = mean_of(importance, spec.initial);
    least_importance_ = std::max(least_importance_, least_importance);
    std::vector<int>& levels = levels_.emplace_back();
    for (const double value : importance) {
      const double ratio = std::min(value / least_importance_, 1 / least_importance) +
                           (target.mission == never ? 1 : 0);
      levels.push_back(ratio >= 1 ? std::ilogb(ratio) : 0);
      top_ = std::max(top_, levels.back());
    }
  }
}

Weights ImportanceFunction::importances(double left) {
  const RareEventTarget& target = *target_;
  const Chain& chain = spec_->chain;
  const bool is_long_run = left == never;
  StateSet stops = is_long_run ? target.homes : StateSet(chain.size());
  for (StateIndex state = 0; state < chain.size() && target.ends_at_goal; ++state) {
    if (target.goal[state]) stops[state] = true;
  }
  const Weights& inside = target.worth;
  const Weights entering = chain.rate_into(target.goal);
  double time_weight = 0;
  double entry_weight = 1;
  if (!target.ends_at_goal && target.rare_column != RareEventTarget::entries) {
    const bool at_end = target.rare_column == RareEventTarget::ends_inside;
    time_weight = is_long_run ? 1 : 1 / (at_end ? left : target.mission);
    const double entries = target.counts_both ? mean_of(entering, target.shares) : 0;
    entry_weight = entries > 0 ? mean_of(inside, target.shares) / entries : 0;
  }
  Weights rewards(chain.size());
  Weights exit_rates(chain.size());
  for (StateIndex state = 0; state < chain.size(); ++state) {
    rewards[state] = time_weight * inside[state] + entry_weight * entering[state];
    exit_rates[state] = chain.exit_rate(state);
  }
  const LikeliestRoutes routes(chain, spec_->initial, stops, 1 / left);
  Weights importance = routes.earnings(rewards);
  // The entry that has just been counted must have had its copies.
  for (StateIndex state = 0; state < chain.size(); ++state)
    importance[state] += entry_weight * inside[state];
  if (is_long_run) {
    // Level 0 is worth what the time between two ordinary transitions adds.
    least_importance_ = mean_of(rewards, target.shares) / mean_of(exit_rates, target.shares);
    events_ = routes.earnings(exit_rates);
  }
  return importance;
}

std::size_t ImportanceFunction::epoch_at(double now) const {
  return static_cast<std::size_t>(std::ranges::upper_bound(epoch_starts_, now) -
                                  epoch_starts_.begin()) -
         1;
}

double ImportanceFunction::next_epoch(double now) const {
  const std::size_t next = epoch_at(now) + 1;
  return next < epoch_starts_.size() ? epoch_starts_[next] : target_->mission;
}

}  // namespace relsim::markov
