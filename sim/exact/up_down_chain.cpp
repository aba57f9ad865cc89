#include "sim/exact/up_down_chain.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include "sim/exact/classes.hpp"
#include "sim/exact/integrate.hpp"
#include "sim/exact/long_run.hpp"

namespace relsim {
namespace {

/// The order of the weights that `follow` observes.
enum Observed { up_share, down_share, failure_rate };

Transient follow(const Chain& chain, const Distribution& initial, const std::vector<bool>& down,
                 const Deadline& deadline) {
  return {
      chain, initial, {indicator(down, false), indicator(down), chain.rate_into(down)}, deadline};
}

Probability shares(double up, double down) { return {up / (up + down), down / (up + down)}; }

Probability up_shares(const std::vector<double>& means) {
  return shares(means[up_share], means[down_share]);
}

double per_failure(double share_of_time, double frequency) {
  if (frequency < 1e-300) throw NoExact("failures are rarer than 1e-300 in the long run");
  return share_of_time / frequency;
}

}  // namespace

UpDownChain::UpDownChain(const Chain& chain, Distribution initial, std::vector<bool> up,
                         const Deadline& deadline)
    : chain_(&chain), initial_(std::move(initial)), down_(std::move(up)), deadline_(deadline) {
  down_.flip();
}

Probability UpDownChain::reliability(double t) { return up_shares(until_failure().at(t)); }

double UpDownChain::density(double t) { return until_failure().at(t)[failure_rate]; }

double UpDownChain::hazard(double t) {
  const std::vector<double> means = until_failure().at(t);
  if (means[up_share] < 1e-270) throw NoExact("the reliability at that time is below 1e-270");
  return means[failure_rate] / means[up_share];
}

double UpDownChain::mttf() {
  if (!mttf_) mttf_ = mean_time_to(*chain_, initial_, down_, deadline_);
  return *mttf_;
}

double UpDownChain::life_sd() {
  if (std::isinf(mttf())) return HUGE_VAL;
  const double mean_square = mean_square_time_to(*chain_, initial_, down_, deadline_);
  const double variance = mean_square - mttf() * mttf();
  if (variance != 0 && variance < 1e-6 * mean_square) {
    throw NoExact("the life is so nearly constant that its spread is lost in rounding");
  }
  return std::sqrt(variance);
}

double UpDownChain::life_quantile(double unreliability) {
  const bool discrete = chain_->is_discrete();
  // A discrete chain can meet the level exactly, and rounding must not put that off by a step.
  const double slack = discrete ? 1e-12 * std::min(unreliability, 1 - unreliability) : 0;
  const auto excess = [&](Probability up) {
    return slack + (unreliability <= 0.5 ? up.no - unreliability : (1 - unreliability) - up.yes);
  };
  if (excess(reliability(0)) >= 0) return 0;
  double guess = mttf() * -std::log1p(-unreliability);
  if (std::isinf(mttf())) {
    const Distribution end = long_run(chain_->stopped_at(down_), initial_, deadline_);
    const double ever_fails = mean_of(indicator(down_), end);
    if (ever_fails + slack <= unreliability) return HUGE_VAL;
    guess = 1;
  }
  const double time =
      first_crossing([&](double t) { return excess(reliability(discrete ? std::floor(t) : t)); },
                     guess, deadline_);
  return discrete ? std::round(time) : time;
}

Probability UpDownChain::availability(double t) { return up_shares(from_start().at(t)); }

Probability UpDownChain::mean_availability(double t) {
  return t == 0 ? availability(0) : up_shares(from_start().integral(t));
}

double UpDownChain::failures(double t) { return from_start().integral(t)[failure_rate]; }

const Distribution& UpDownChain::long_run_distribution() {
  if (!long_run_) long_run_ = long_run(*chain_, initial_, deadline_);
  return *long_run_;
}

Probability UpDownChain::availability() {
  return shares(mean_of(indicator(down_, false), long_run_distribution()),
                mean_of(indicator(down_), long_run_distribution()));
}

double UpDownChain::failure_frequency() {
  return mean_of(chain_->rate_into(down_), long_run_distribution());
}

double UpDownChain::mean_up_time() { return per_failure(availability().yes, failure_frequency()); }

double UpDownChain::mean_down_time() { return per_failure(availability().no, failure_frequency()); }

Probability UpDownChain::interval_reliability(double t) {
  if (!from_long_run_) from_long_run_ = follow_until_down(long_run_distribution());
  return up_shares(from_long_run_->at(t));
}

// All down states become state 0, and up states that only a repair leads to are left out.
Transient UpDownChain::follow_until_down(const Distribution& initial) const {
  const std::vector<bool> reached = reachable(chain_->stopped_at(down_), initial);
  std::vector<StateIndex> renumbered(chain_->size(), 0);
  Distribution start{0};
  for (StateIndex state = 0; state < chain_->size(); ++state) {
    if (reached[state] && !down_[state]) {
      renumbered[state] = static_cast<StateIndex>(start.size());
      start.push_back(0);
    }
    start[renumbered[state]] += initial[state];
  }
  Chain lumped(chain_->time());
  std::vector<Transition> row;
  lumped.add_state(row);
  for (StateIndex state = 0; state < chain_->size(); ++state) {
    if (renumbered[state] == 0) continue;
    row.clear();
    for (const auto& [to, rate] : chain_->from(state)) row.push_back({renumbered[to], rate});
    lumped.add_state(row);
  }
  std::vector<bool> down(lumped.size(), false);
  down[0] = true;
  return follow(lumped, start, down, deadline_);
}

Transient& UpDownChain::until_failure() {
  if (!until_failure_) until_failure_ = follow_until_down(initial_);
  return *until_failure_;
}

Transient& UpDownChain::from_start() {
  if (!from_start_) from_start_ = follow(*chain_, initial_, down_, deadline_);
  return *from_start_;
}

}  // namespace relsim
