#include "models/system/solve/markov/module_chain.hpp"

#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "models/system/solve/markov/least_states.hpp"
#include "sim/exact/long_run.hpp"

namespace relsim::system::solver {
namespace {

/// No state is stored as a single number.
bool has_ended(const State& code) { return code.size() == 1; }

double mean_where_possible(const Weights& weights, const Distribution& states) {
  double sum = 0;
  for (std::size_t state = 0; state < states.size(); ++state) {
    if (states[state] > 0) sum += states[state] * weights[state];
  }
  return sum;
}

}  // namespace

ModuleChain::ModuleChain(std::shared_ptr<const ChainLayout> layout, const Deadline& deadline,
                         Ends ends, std::size_t max_states)
    : layout_(std::move(layout)), deadline_(deadline), ends_(std::move(ends)) {
  const Timetable& timetable = layout_->timetable();
  // A caller that lowers the limit has another method at hand, and a large calendar is slow.
  constexpr std::size_t max_dated_states_on_trial = 300;
  if (timetable.has_dates()) {
    max_states = std::min(max_states, max_states < max_chain_states ? max_dated_states_on_trial
                                                                    : CalendarChain::max_states);
  }
  if (!ends_ && least_states(*layout_) > static_cast<double>(max_states)) {
    throw NoExact(fmt::format("the Markov chain has more than {} states", max_states));
  }
  TimedTransitions moves(*layout_, deadline_);
  State code;
  std::vector<WeightedState> initial;
  moves.starts([&](const StateEncoding& to, double probability, const InstantEvents&) {
    encode(to, code);
    initial.push_back({code, probability});
  });
  const auto successors = [&](const State& from, const AddTransition& add) {
    if (has_ended(from)) return;
    const TimedTransitions::Take take = [&](const StateEncoding& to, double rate,
                                            const InstantEvents&) {
      encode(to, code);
      add(code, rate);
    };
    const StateEncoding encoding(from);
    moves.from(encoding, take);
    for (std::size_t occasion = 0; occasion < timetable.occasions().size(); ++occasion)
      moves.on_occasion(occasion, encoding, take);
  };
  explored_ = explore(initial, successors, deadline, {.states = max_states});
  if (timetable.has_dates()) separate_dates();
}

void ModuleChain::encode(const StateEncoding& encoding, State& code) const {
  if (ends_ && ends_(encoding)) {
    code.assign(1, 0);
  } else {
    encoding.store(code);
  }
}

/// The search took the dates for transitions, only to find all states.
void ModuleChain::separate_dates() {
  TimedTransitions moves(*layout_, deadline_);
  Chain between;
  std::vector jumps(layout_->timetable().occasions().size(), Chain(Chain::Time::discrete));
  State code;
  std::vector<Transition> transitions;
  const TimedTransitions::Take take = [&](const StateEncoding& to, double weight,
                                          const InstantEvents&) {
    encode(to, code);
    transitions.push_back({explored_.states.add(code), weight});
  };
  for (StateIndex index = 0; index < chain().size(); ++index) {
    const std::optional<StateEncoding> encoding = state(index);
    if (encoding) moves.from(*encoding, take);
    between.add_state(std::exchange(transitions, {}));
    for (std::size_t occasion = 0; occasion < jumps.size(); ++occasion) {
      if (encoding) moves.on_occasion(occasion, *encoding, take);
      jumps[occasion].add_state(std::exchange(transitions, {}));
    }
  }
  explored_.chain = between;
  calendar_ = std::make_unique<CalendarChain>(
      std::move(between), std::move(jumps), layout_->timetable().calendar(), initial(), deadline_);
}

std::optional<StateEncoding> ModuleChain::state(StateIndex index) const {
  const State code = explored_.states[index];
  return has_ended(code) ? std::nullopt : std::optional(StateEncoding(code));
}

std::string ModuleChain::method() const {
  const char* kind = !calendar_                                   ? ""
                     : layout_->timetable().calendar().period > 0 ? "periodic "
                                                                  : "piecewise ";
  return kind + chain().description() +
         (layout_->uses_mean_only() ? ", on the mean time away" : "");
}

const Distribution& ModuleChain::long_run() {
  if (calendar_) return calendar_->long_run().time_spent;
  if (!long_run_) long_run_ = relsim::long_run(chain(), initial(), deadline_);
  return *long_run_;
}

Weights ModuleChain::levels(const Level& level) const {
  std::size_t done = 0;
  return explored_.labels([&](const State& code) {
    if (++done % 1024 == 0) deadline_.check();
    return level(StateEncoding(code));
  });
}

double ModuleChain::accrued(Span span, const Weights& rates) {
  if (span.is_long_run()) return mean_where_possible(rates, long_run());
  const bool is_total = span.kind == Span::Kind::until;
  if (!calendar_) {
    Transient course(chain(), initial(), {rates}, deadline_);
    return (is_total ? course.integral(span.time) : course.at(span.time)).front();
  }
  if (!is_total) return mean_where_possible(rates, calendar_->at(span.time));
  if (!latest_totals_ || latest_totals_->first != span.time)
    latest_totals_.emplace(span.time, calendar_->until(span.time));
  return mean_where_possible(rates, latest_totals_->second.time_spent);
}

double ModuleChain::counted(Span span, const Count& count) {
  double sum = accrued(span, expected(count, std::nullopt));
  if (span.kind == Span::Kind::until) {
    TimedTransitions(*layout_, deadline_)
        .starts([&](const StateEncoding& to, double chance, const InstantEvents& events) {
          sum += chance * count(to, events);
        });
  }
  if (!calendar_) return sum;
  std::vector<Weights> on_occasions;
  for (std::size_t occasion = 0; occasion < calendar_->jumps().size(); ++occasion)
    on_occasions.push_back(expected(count, occasion));
  const auto at_dates = [&](const CalendarChain::Totals& totals) {
    double total = 0;
    for (std::size_t occasion = 0; occasion < on_occasions.size(); ++occasion)
      total += mean_of(on_occasions[occasion], totals.before_jump[occasion]);
    return total;
  };
  if (span.is_long_run()) return sum + at_dates(calendar_->long_run());
  if (span.kind == Span::Kind::until) return sum + at_dates(latest_totals_->second);
  const double by_now = at_dates(calendar_->until(span.time));
  if (by_now > 0 && by_now > at_dates(calendar_->until(span.time * (1 - 1e-11))) * (1 + 1e-10)) {
    throw NoExact("the count jumps at just that time, so it has no slope");
  }
  return sum;
}

Weights ModuleChain::expected(const Count& count, std::optional<std::size_t> occasion) const {
  TimedTransitions moves(*layout_, deadline_);
  return levels([&](const StateEncoding& from) {
    double sum = 0;
    const TimedTransitions::Take take = [&](const StateEncoding& to, double weight,
                                            const InstantEvents& events) {
      sum += weight * count(to, events);
    };
    if (occasion) {
      moves.on_occasion(*occasion, from, take);
    } else {
      moves.from(from, take);
    }
    return sum;
  });
}

}  // namespace relsim::system::solver
