#include "models/system/solve/markov/module_chain.hpp"

#include <utility>

#include <fmt/core.h>

#include "sim/exact/long_run.hpp"

namespace relsim::system::solver {
namespace {

/// No ledger is stored as a single number.
bool has_ended(const State& code) { return code.size() == 1; }

/// A chain has at least this many states, so that a hopeless one is given up at once.
double fewest_states(const Layout& layout) {
  if (layout.module.stops_while_down) return 1;
  double states = 1;
  for (const NodeId node : layout.parts()) {
    const Part& part = layout.spec.parts[node];
    const bool always_ages = part.life && *std::min_element(part.load.begin(), part.load.end()) > 0;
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

ModuleChain::ModuleChain(std::shared_ptr<const Layout> layout, const Deadline& deadline, Ends ends,
                         std::size_t most_states)
    : layout_(std::move(layout)), deadline_(deadline), ends_(std::move(ends)) {
  if (layout_->period()) most_states = std::min(most_states, PeriodicChain::most_states);
  if (!ends_ && fewest_states(*layout_) > static_cast<double>(most_states)) {
    throw NoExact(fmt::format("the Markov chain has more than {} states", most_states));
  }
  Moves moves(*layout_, deadline_);
  State code;
  std::vector<WeightedState> initial;
  moves.starts([&](const Ledger& to, double probability, const Happenings&) {
    encode(to, code);
    initial.push_back({code, probability});
  });
  const auto successors = [&](const State& from, const AddTransition& add) {
    if (has_ended(from)) return;
    const Moves::Take take = [&](const Ledger& to, double rate, const Happenings&) {
      encode(to, code);
      add(code, rate);
    };
    const Ledger ledger(from);
    moves.from(ledger, take);
    if (layout_->period()) moves.at_end_of_period(ledger, take);
  };
  explored_ = explore(initial, successors, deadline, {.states = most_states});
  if (layout_->period()) separate_periods();
}

void ModuleChain::encode(const Ledger& ledger, State& code) const {
  if (ends_ && ends_(ledger)) {
    code.assign(1, 0);
  } else {
    ledger.store(code);
  }
}

/// The search took the ends of periods for transitions, only to find all states.
void ModuleChain::separate_periods() {
  Moves moves(*layout_, deadline_);
  Chain between;
  Chain steps(Chain::Time::discrete);
  State code;
  std::vector<Transition> transitions;
  const Moves::Take take = [&](const Ledger& to, double weight, const Happenings&) {
    encode(to, code);
    transitions.push_back({explored_.states.add(code), weight});
  };
  for (StateIndex index = 0; index < chain().size(); ++index) {
    const std::optional<Ledger> ledger = state(index);
    if (ledger) moves.from(*ledger, take);
    between.add_state(std::exchange(transitions, {}));
    if (ledger) moves.at_end_of_period(*ledger, take);
    steps.add_state(std::exchange(transitions, {}));
  }
  explored_.chain = between;
  periodic_.emplace(std::move(between), steps, initial(), *layout_->period(), deadline_);
}

std::optional<Ledger> ModuleChain::state(StateIndex index) const {
  const State code = explored_.states[index];
  return has_ended(code) ? std::nullopt : std::optional(Ledger(code));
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

double ModuleChain::long_run_mean(const std::function<double(const Ledger&)>& value) {
  return mean_of(explored_.labels([&](const State& code) { return value(Ledger(code)); }),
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
  Moves moves(*layout_, deadline_);
  return explored_.labels([&](const State& code) {
    double sum = 0;
    const Moves::Take take = [&](const Ledger& to, double weight, const Happenings& happenings) {
      sum += weight * count(to, happenings);
    };
    if (at_end_of_period) {
      moves.at_end_of_period(Ledger(code), take);
    } else {
      moves.from(Ledger(code), take);
    }
    return sum;
  });
}

}  // namespace relsim::system::solver
