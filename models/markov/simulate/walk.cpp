#include "models/markov/simulate/walk.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sim/events/calendar.hpp"

namespace relsim::markov {
namespace {

enum Purpose : std::uint64_t { for_stays, for_choices };

constexpr std::uint64_t events_between_polls = 1 << 16;

const Law& unit_exponential() {
  static const Law law = Law::exponential(1);
  return law;
}

double stay_scale(const Chain& chain, StateIndex state) {
  const double exit_rate = chain.exit_rate(state);
  if (exit_rate == 0) return never;
  if (!chain.is_discrete()) return 1 / exit_rate;
  return chain.stay_probability(state) == 0 ? 0 : -1 / std::log1p(-exit_rate);
}

}  // namespace

Walker::Walker(const Spec& spec)
    : spec_(&spec), initial_sums_(spec.initial.size()), stays_(unit_exponential()) {
  std::partial_sum(spec.initial.begin(), spec.initial.end(), initial_sums_.begin());
  for (StateIndex state = 0; state < spec.chain.size(); ++state) {
    stay_scales_.push_back(stay_scale(spec.chain, state));
  }
}

void Walker::restart(StreamAddress address) {
  stays_.restart(address / for_stays);
  choices_ = Stream(address / for_choices);
  events_ = 0;
}

Position Walker::begin(double now) {
  const auto chosen = std::lower_bound(initial_sums_.begin(), initial_sums_.end(),
                                       choices_.uniform() * initial_sums_.back());
  const auto state = static_cast<StateIndex>(chosen - initial_sums_.begin());
  if (tracer_ != nullptr) trace(now, state, "at the start", false);
  return enter(state);
}

void Walker::jump(Position& position, double now, const Deadline& deadline) {
  if (++events_ % events_between_polls == 0) deadline.check();
  const StateIndex from = position.state;
  const std::span<const Transition> ways = spec_->chain.from(from);
  std::size_t way = 0;
  if (ways.size() > 1) {
    double rest = choices_.uniform() * spec_->chain.exit_rate(from);
    for (; way + 1 < ways.size() && rest >= ways[way].rate; ++way) rest -= ways[way].rate;
  }
  position = enter(ways[way].to);
  if (tracer_ != nullptr)
    trace(now, position.state, "from " + spec_->states[from], spec_->down[from]);
}

Position Walker::enter(StateIndex state) {
  if (stay_scales_[state] == never) return {state, never};
  const double stay = stays_.next() * stay_scales_[state];
  return {state, spec_->chain.is_discrete() ? std::floor(stay) + 1 : stay};
}

void Walker::trace(double now, StateIndex state, const std::string& detail, bool was_down) {
  tracer_->record(now, spec_->states[state], "is entered", detail);
  if (spec_->down[state] != was_down) {
    tracer_->record(now, "system", was_down ? "comes up" : "goes down", "");
  }
}

}  // namespace relsim::markov
