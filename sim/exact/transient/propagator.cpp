#include "sim/exact/transient/propagator.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "sim/exact/counts.hpp"
#include "sim/exact/solution.hpp"

namespace relsim {
namespace {

/// So many ticks beyond their mean number bring every state to full accuracy, as a rule.
double ticks_needed(double mean) { return mean + 9 * std::sqrt(mean) + 20; }

}  // namespace

Propagator::Propagator(const Chain& chain, const Deadline& deadline)
    : jumps_(chain), deadline_(deadline) {}

double Propagator::work_of_ticks(double time) const {
  return (jumps_.work() + 50) * ticks_needed(jumps_.tick_rate() * time) + 3000;
}

double Propagator::work_of_levels(double time) const {
  if (jumps_.size() > Squaring::max_states) return INFINITY;
  const double levels = std::log2(2 + jumps_.tick_rate() * time);
  return (2 + levels) * std::pow(jumps_.size(), 2) + 25 * jumps_.work() + 1500;
}

double Propagator::work_of_squaring(double time) const {
  const double levels = std::log2(2 + jumps_.tick_rate() * time);
  return squaring_
             ? 0
             : jumps_.size() * (50 * jumps_.work() + (2 + levels / 2) * std::pow(jumps_.size(), 2));
}

double Propagator::work_for(double advances, double time) const {
  return std::min(advances * work_of_ticks(time),
                  2 * work_of_squaring(time) + advances * work_of_levels(time));
}

void Propagator::advance(Distribution& states, double time, Weights* spent) {
  const double mass = std::accumulate(states.begin(), states.end(), 0.0);
  if (time <= 0 || mass == 0) return;
  deadline_.check();
  const bool by_levels = work_of_levels(time) < work_of_ticks(time) &&
                         work_ + work_of_ticks(time) >= work_of_squaring(time);
  work_ += by_levels ? work_of_squaring(time) + work_of_levels(time) : work_of_ticks(time);
  if (work_ > max_work) {
    throw NoExact(fmt::format(
        "following the Markov chain of {} states from date to date takes too long", jumps_.size()));
  }
  const FlushToZero flush;
  for (double& share : states) share /= mass;
  Weights own(spent != nullptr ? states.size() : 0, 0);
  if (by_levels) {
    if (!squaring_) {
      for (StateIndex state = 0; state < jumps_.size(); ++state)
        each_state_.push_back(starting_in(state, jumps_.size()));
      squaring_ = std::make_unique<Squaring>(jumps_, each_state_.front(), each_state_, deadline_);
    }
    Squaring::Moment moment = squaring_->from(std::move(states), time);
    states = std::move(moment.distribution);
    own = std::move(moment.integral);
  } else {
    tick_through(states, time, spent != nullptr ? &own : nullptr);
  }
  for (std::size_t state = 0; state < states.size(); ++state) {
    states[state] *= mass;
    if (spent != nullptr) (*spent)[state] += mass * own[state];
  }
}

void Propagator::tick_through(Distribution& states, double time, Weights* spent) const {
  const double mean = jumps_.tick_rate() * time;
  const counting::Counts ticks = counting::Counts::poisson(mean);
  Distribution now(states.size(), 0);
  Distribution next;
  now.swap(states);
  for (std::int64_t tick = 0; tick <= ticks.last(); ++tick) {
    if (tick % 256 == 255) deadline_.check();
    const auto chance = static_cast<double>(ticks.at(tick));
    const auto more = static_cast<double>(ticks.at_least(tick + 1));
    for (std::size_t state = 0; state < now.size(); ++state) states[state] += chance * now[state];
    if (spent != nullptr) {
      const double stay = more / jumps_.tick_rate();
      for (std::size_t state = 0; state < now.size(); ++state) (*spent)[state] += stay * now[state];
    }
    jumps_.step(now, next);
    now.swap(next);
    const auto is_settled = [more](double term, double sum) { return more * term <= 1e-18 * sum; };
    if (more < 1e-18 && std::equal(now.begin(), now.end(), states.begin(), is_settled)) return;
  }
}

}  // namespace relsim
