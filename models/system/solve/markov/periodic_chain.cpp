#include "models/system/solve/markov/periodic_chain.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/system/solve/same_instant.hpp"
#include "sim/exact/classes.hpp"
#include "sim/exact/long_run.hpp"
#include "sim/exact/solution.hpp"

namespace relsim::system::solver {
namespace {

Distribution after_step(const Chain& steps, const Distribution& before) {
  Distribution after(before.size(), 0);
  for (StateIndex state = 0; state < steps.size(); ++state) {
    after[state] += before[state] * steps.stay_probability(state);
    for (const auto [to, probability] : steps.from(state)) after[to] += before[state] * probability;
  }
  return after;
}

}  // namespace

Transient follow_each_state(const Chain& chain, const Distribution& start,
                            const Deadline& deadline) {
  std::vector<Weights> each_state;
  for (StateIndex state = 0; state < chain.size(); ++state) {
    each_state.push_back(starting_in(state, chain.size()));
  }
  return {chain, start, each_state, deadline};
}

PeriodicChain::PeriodicChain(Chain chain, const Chain& steps, Distribution initial, double period,
                             const Deadline& deadline)
    : chain_(std::move(chain)),
      initial_(std::move(initial)),
      period_(period),
      deadline_(deadline),
      current_(initial_),
      earlier_(initial_.size(), 0) {
  for (StateIndex state = 0; state < chain_.size(); ++state) {
    const Distribution next =
        after_step(steps, follow(starting_in(state, chain_.size())).at(period));
    std::vector<Transition> transitions;
    for (StateIndex to = 0; to < chain_.size(); ++to) transitions.push_back({to, next[to]});
    periods_.add_state(transitions);
  }
}

Distribution PeriodicChain::at(double t) {
  const double rest = go_to(t);
  if (!from_current_) from_current_ = follow(current_);
  return from_current_->at(rest);
}

Weights PeriodicChain::time_spent(double t) {
  const double rest = go_to(t);
  Weights spent = follow(current_).integral(rest);
  const Weights before = over_a_period(earlier_, true);
  std::transform(spent.begin(), spent.end(), before.begin(), spent.begin(), std::plus());
  return spent;
}

Weights PeriodicChain::before_steps(double t) {
  go_to(t);
  return over_a_period(earlier_, false);
}

Distribution PeriodicChain::long_run_at(double time) {
  return from_long_run().at(std::fmod(time, period_));
}

Distribution PeriodicChain::long_run() {
  Distribution shares = from_long_run().integral(period_);
  for (double& share : shares) share /= period_;
  return shares;
}

double PeriodicChain::mean_time_to(const std::vector<bool>& targets) {
  if (!surely_reaches(periods_, initial_, targets)) return INFINITY;
  const Weights starts = time_spent_before(periods_, initial_, targets, deadline_);
  return mean_of(indicator(targets, false), over_a_period(starts, true));
}

double PeriodicChain::go_to(double t) {
  constexpr double max_work = 2e8;
  const double periods = whole_periods(t, period_);
  if (periods * static_cast<double>(periods_.transitions() + 100) > max_work) {
    throw NoExact("too many inspections or refills lie before that time");
  }
  const auto wanted = static_cast<std::size_t>(periods);
  if (wanted != elapsed_) from_current_.reset();
  if (wanted < elapsed_) {
    elapsed_ = 0;
    current_ = initial_;
    earlier_.assign(initial_.size(), 0);
  }
  for (; elapsed_ < wanted; ++elapsed_) {
    if (elapsed_ % 64 == 0) deadline_.check();
    std::transform(earlier_.begin(), earlier_.end(), current_.begin(), earlier_.begin(),
                   std::plus());
    current_ = after_step(periods_, current_);
  }
  return std::max(0.0, t - periods * period_);
}

Transient& PeriodicChain::from_long_run() {
  if (!from_long_run_) from_long_run_ = follow(relsim::long_run(periods_, initial_, deadline_));
  return *from_long_run_;
}

/// The time spent in each state, or the distribution at the end, summed over periods that start so.
Weights PeriodicChain::over_a_period(Weights starts, bool integrate) const {
  const double periods = std::accumulate(starts.begin(), starts.end(), 0.0);
  if (periods == 0) return starts;
  for (double& share : starts) share /= periods;
  Weights sums = integrate ? follow(starts).integral(period_) : follow(starts).at(period_);
  for (double& sum : sums) sum *= periods;
  return sums;
}

}  // namespace relsim::system::solver
