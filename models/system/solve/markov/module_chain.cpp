#include "models/system/solve/markov/module_chain.hpp"

#include <utility>

#include <fmt/core.h>

#include "sim/exact/long_run.hpp"

namespace relsim::system::solver {
namespace {

/// No state is stored as a single number.
bool has_ended(const State& code) { return code.size() == 1; }

/// A chain has at least this many states, so that a hopeless one is given up at once.
double min_states(const ChainLayout& layout) {
  if (layout.module.stops_while_down) return 1;
  double states = 1;
  for (const NodeId node : layout.parts()) {
    const Part& part = layout.spec.parts[node];
    const bool always_ages =
        part.failure.has_life() && *std::min_element(part.load.begin(), part.load.end()) > 0;
    if (!always_ages || (part.repair && is_zero(*part.repair))) continue;
    if (part.idle_ageing > 0) {
      states *= part.count + 1.0;
    } else if (!layout.dependence.feels_idleness(node)) {
      states *= part.need + 1.0;
    }
  }
  return states;
}

}  // namespace

ModuleChain::ModuleChain(std::shared_ptr<const ChainLayout> layout, const Deadline& deadline,
                         Ends ends, std::size_t max_states)
    : layout_(std::move(layout)), deadline_(deadline), ends_(std::move(ends)) {
  if (layout_->period()) max_states = std::min(max_states, PeriodicChain::max_states);
  if (!ends_ && min_states(*layout_) > static_cast<double>(max_states)) {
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
    if (layout_->period()) moves.at_end_of_period(encoding, take);
  };
  explored_ = explore(initial, successors, deadline, {.states = max_states});
  if (layout_->period()) separate_periods();
}

void ModuleChain::encode(const StateEncoding& encoding, State& code) const {
  if (ends_ && ends_(encoding)) {
    code.assign(1, 0);
  } else {
    encoding.store(code);
  }
}

/// The search took the ends of periods for transitions, only to find all states.
void ModuleChain::separate_periods() {
  TimedTransitions moves(*layout_, deadline_);
  Chain between;
  Chain steps(Chain::Time::discrete);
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
    if (encoding) moves.at_end_of_period(*encoding, take);
    steps.add_state(std::exchange(transitions, {}));
  }
  explored_.chain = between;
  periodic_.emplace(std::move(between), steps, initial(), *layout_->period(), deadline_);
}

std::optional<StateEncoding> ModuleChain::state(StateIndex index) const {
  const State code = explored_.states[index];
  return has_ended(code) ? std::nullopt : std::optional(StateEncoding(code));
}

std::string ModuleChain::method() const {
  if (periodic_) return "periodic " + chain().description();
  return chain().description() + (layout_->uses_mean_only() ? ", on the mean time away" : "");
}

const Distribution& ModuleChain::long_run() {
  if (!long_run_) {
    long_run_ = periodic_ ? periodic_->long_run() : relsim::long_run(chain(), initial(), deadline_);
  }
  return *long_run_;
}

double ModuleChain::long_run_mean(const std::function<double(const StateEncoding&)>& value) {
  return mean_of(explored_.labels([&](const State& code) { return value(StateEncoding(code)); }),
                 long_run());
}

double ModuleChain::long_run_rate(const Count& count) {
  const double between = mean_of(expected(count, false), long_run());
  if (!periodic_) return between;
  const double period = *layout_->period();
  return between + mean_of(expected(count, true), periodic_->long_run_before_step()) / period;
}

double ModuleChain::total_until(double t, const Count& count) {
  const Weights rates = expected(count, false);
  if (!periodic_) return Transient(chain(), initial(), {rates}, deadline_).integral(t).front();
  return mean_of(rates, periodic_->time_spent(t)) +
         mean_of(expected(count, true), periodic_->before_steps(t));
}

Weights ModuleChain::expected(const Count& count, bool at_end_of_period) const {
  TimedTransitions moves(*layout_, deadline_);
  return explored_.labels([&](const State& code) {
    double sum = 0;
    const TimedTransitions::Take take = [&](const StateEncoding& to, double weight,
                                            const InstantEvents& events) {
      sum += weight * count(to, events);
    };
    if (at_end_of_period) {
      moves.at_end_of_period(StateEncoding(code), take);
    } else {
      moves.from(StateEncoding(code), take);
    }
    return sum;
  });
}

}  // namespace relsim::system::solver
