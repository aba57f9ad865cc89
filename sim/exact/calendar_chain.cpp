#include "sim/exact/calendar_chain.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "sim/exact/classes.hpp"
#include "sim/exact/long_run.hpp"
#include "sim/exact/solution.hpp"

namespace relsim {
namespace {

/// Times that differ by this share are one instant.
constexpr double rounding_of_dates = 1e-13;

Distribution after_jump(const Chain& jump, const Distribution& before) {
  Distribution after(before.size(), 0);
  for (StateIndex state = 0; state < jump.size(); ++state) {
    if (before[state] == 0) continue;
    after[state] += before[state] * jump.stay_probability(state);
    for (const auto [to, probability] : jump.from(state)) after[to] += before[state] * probability;
  }
  return after;
}

void add_weights(Weights& sum, const Weights& term) {
  std::transform(sum.begin(), sum.end(), term.begin(), sum.begin(), std::plus());
}

double count_possible(const Distribution& states) {
  return static_cast<double>(
      std::count_if(states.begin(), states.end(), [](double chance) { return chance > 0; }));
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

CalendarChain::CalendarChain(Chain chain, std::vector<Chain> jumps, JumpDates calendar,
                             Distribution initial, const Deadline& deadline)
    : chain_(std::move(chain)),
      jumps_(std::move(jumps)),
      calendar_(std::move(calendar)),
      deadline_(deadline),
      propagator_(chain_, deadline),
      lead_in_{std::move(initial)} {}

Distribution CalendarChain::at(double t) {
  const Position position = position_of(t);
  if (position.cycles < 0) return read(lead_in_, calendar_.lead_in, position);
  go_to(position.cycles);
  return read(current_, calendar_.cycle, position);
}

CalendarChain::Totals CalendarChain::until(double t) {
  const Position position = position_of(t);
  Totals totals = no_totals();
  run(lead_in_.front(), calendar_.lead_in, 0,
      position.cycles < 0 ? position : Position{-1, calendar_.start, 0}, &totals);
  if (position.cycles < 0) return totals;
  go_to(position.cycles);
  if (position.cycles > 0) run_cycle(earlier_, &totals);
  run(current_.front(), calendar_.cycle, 0, position, &totals);
  return totals;
}

Distribution CalendarChain::long_run_at(double time) {
  settled();
  const double period = calendar_.period;
  if (period == 0) return settled_.front();
  return read(settled_, calendar_.cycle,
              position_of(time + period * std::ceil(calendar_.start / period)));
}

const CalendarChain::Totals& CalendarChain::long_run() {
  if (long_run_) return *long_run_;
  Totals totals = no_totals();
  if (calendar_.period == 0) {
    totals.time_spent = settled();
  } else {
    Distribution per_time = settled();
    for (double& share : per_time) share /= calendar_.period;
    run_cycle(std::move(per_time), &totals);
  }
  return long_run_.emplace(std::move(totals));
}

double CalendarChain::mean_time_to(const std::vector<bool>& targets) {
  Totals totals = until(calendar_.start);
  const Weights is_before = indicator(targets, false);
  if (calendar_.period == 0) {
    return mean_of(is_before, totals.time_spent) +
           relsim::mean_time_to(chain_, after_lead_in(), targets, deadline_);
  }
  const Cycles& all = cycles();
  std::vector<bool> reached;
  for (const StateIndex state : all.states) reached.push_back(targets[state]);
  if (!surely_reaches(all.chain, all.initial, reached)) return INFINITY;
  run_cycle(spread_out(time_spent_before(all.chain, all.initial, reached, deadline_)), &totals);
  return mean_of(is_before, totals.time_spent);
}

CalendarChain::Position CalendarChain::position_of(double t) const {
  const double slack = rounding_of_dates * t;
  if (t + slack < calendar_.start) return {-1, t, slack};
  const double since = t - calendar_.start;
  const double cycles = calendar_.period == 0 ? 0 : std::floor((since + slack) / calendar_.period);
  return {cycles, std::max(0.0, since - cycles * calendar_.period), slack};
}

CalendarChain::Totals CalendarChain::no_totals() const {
  const Weights zero(chain_.size(), 0);
  return {zero, std::vector(jumps_.size(), zero)};
}

Distribution CalendarChain::run(Distribution states, Dates dates, double from, Position to,
                                Totals* totals) {
  Weights* const spent = totals != nullptr ? &totals->time_spent : nullptr;
  for (const auto& [time, jump] : dates) {
    if (time > to.time + to.slack) break;
    propagator_.advance(states, time - std::exchange(from, time), spent);
    if (totals != nullptr) add_weights(totals->before_jump[jump], states);
    states = after_jump(jumps_[jump], states);
  }
  propagator_.advance(states, to.time - from, spent);
  return states;
}

Distribution CalendarChain::run_cycle(Distribution states, Totals* totals) {
  return run(std::move(states), calendar_.cycle, 0, {0, calendar_.period, 0}, totals);
}

// An integral reads hundreds of times in any order, so each starts from the date before it.
Distribution CalendarChain::read(Lap& lap, Dates dates, Position to) {
  constexpr std::size_t max_kept_entries = 4'000'000;
  const auto time_after = [&](std::size_t passed) {
    return passed == 0 ? 0 : dates[passed - 1].time;
  };
  const auto is_passed = [&](const JumpDates::Date& date) {
    return date.time <= to.time + to.slack;
  };
  const auto passed =
      std::min(static_cast<std::size_t>(
                   std::partition_point(dates.begin(), dates.end(), is_passed) - dates.begin()),
               max_kept_entries / chain_.size());
  for (std::size_t known = lap.size() - 1; known < passed; ++known) {
    lap.push_back(run(lap.back(), dates.subspan(known, 1), time_after(known),
                      {0, dates[known].time, 0}, nullptr));
  }
  return run(lap[passed], dates.subspan(passed), time_after(passed), to, nullptr);
}

const Distribution& CalendarChain::after_lead_in() {
  if (calendar_.is_cut_short) {
    throw NoExact("the intervals of the calendar have no short common multiple");
  }
  if (after_lead_in_.empty())
    after_lead_in_ = read(lead_in_, calendar_.lead_in, {-1, calendar_.start, 0});
  return after_lead_in_;
}

const Distribution& CalendarChain::settled() {
  if (settled_.empty() && calendar_.period == 0) {
    settled_ = {relsim::long_run(chain_, after_lead_in(), deadline_)};
  } else if (settled_.empty()) {
    settled_ = {spread_out(relsim::long_run(cycles().chain, cycles().initial, deadline_))};
  }
  return settled_.front();
}

void CalendarChain::go_to(double count) {
  if (!current_.empty() && count == elapsed_) return;
  if (current_.empty() || count < elapsed_) {
    current_ = {after_lead_in()};
    earlier_.assign(chain_.size(), 0);
    elapsed_ = 0;
  }
  if (count > 0 && (cycles_ || count - elapsed_ > 2.0 * chain_.size())) {
    Cycles& all = cycles();
    if (!all.course) all.course = follow_each_state(all.chain, all.initial, deadline_);
    Weights earlier = spread_out(all.course->integral(count));
    current_ = {spread_out(all.course->at(count))};
    earlier_ = std::move(earlier);
    elapsed_ = count;
    return;
  }
  if (work_of_cycles(count - elapsed_) > Propagator::max_work) {
    throw NoExact("too many dates of the calendar lie before that time");
  }
  for (; elapsed_ < count; elapsed_ += 1) {
    Distribution next = run_cycle(current_.front(), nullptr);
    add_weights(earlier_, current_.front());
    current_ = {std::move(next)};
  }
}

CalendarChain::Cycles& CalendarChain::cycles() {
  constexpr double max_cycle_starts = 2000;
  if (cycles_) return *cycles_;
  Cycles all;
  std::vector<std::optional<StateIndex>> numbers(chain_.size());
  const auto transitions_to = [&](const Distribution& states) {
    const double starts = count_possible(states);
    if (starts > max_cycle_starts || work_of_cycles(starts) > Propagator::max_work) {
      throw NoExact(fmt::format(
          "the Markov chain of {} states is too large to follow through its calendar for ever",
          chain_.size()));
    }
    std::vector<Transition> transitions;
    for (StateIndex state = 0; state < chain_.size(); ++state) {
      if (states[state] == 0) continue;
      if (!numbers[state]) {
        numbers[state] = static_cast<StateIndex>(all.states.size());
        all.states.push_back(state);
      }
      transitions.push_back({*numbers[state], states[state]});
    }
    return transitions;
  };
  for (const Transition& first : transitions_to(after_lead_in())) all.initial.push_back(first.rate);
  while (all.chain.size() < all.states.size()) {
    const StateIndex state = all.states[all.chain.size()];
    all.chain.add_state(transitions_to(run_cycle(starting_in(state, chain_.size()), nullptr)));
  }
  all.initial.resize(all.states.size(), 0);
  return cycles_.emplace(std::move(all));
}

double CalendarChain::work_of_cycles(double count) const {
  const auto dates = static_cast<double>(calendar_.cycle.size() + 1);
  return propagator_.work_for(count * dates, calendar_.period / dates);
}

Distribution CalendarChain::spread_out(const Distribution& over_cycle_starts) const {
  Distribution states(chain_.size(), 0);
  for (std::size_t start = 0; start < over_cycle_starts.size(); ++start) {
    states[cycles_->states[start]] = over_cycle_starts[start];
  }
  return states;
}

}  // namespace relsim
