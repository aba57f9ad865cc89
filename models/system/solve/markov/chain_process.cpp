#include "models/system/solve/markov/chain_process.hpp"

#include <array>
#include <cmath>

#include <fmt/core.h>

#include "models/system/solve/markov/long_outages.hpp"
#include "sim/exact/long_run.hpp"

namespace relsim::system::solver {
namespace {

/// Whether a decisive output is as `ending`.
bool is_decided(const ChainLayout& layout, const NodeFlags& up, bool ending) {
  return std::any_of(
      layout.module.outputs.begin(), layout.module.outputs.end(),
      [&](const auto& output) { return output.decisive && up[output.node] == ending; });
}

/// Sorts the states of a chain by the outcome that they show, and follows the outcomes over time.
class Observer {
 public:
  Observer(std::shared_ptr<ModuleChain> chain, const ChainLayout& layout, View view,
           const Deadline& deadline)
      : chain_(std::move(chain)), view_(view), deadline_(deadline) {
    const bool ending = view == View::staying_down;
    const Outcome at_end =
        layout.module.outcome([&](NodeId) { return ending; }, [](NodeId) { return 0; });
    std::map<Outcome, std::size_t> numbers;
    for (StateIndex index = 0; index < chain_->chain().size(); ++index) {
      if (index % 1024 == 0) deadline.check();
      const std::optional<StateEncoding> state = chain_->state(index);
      const NodeFlags up = state ? layout.up_nodes(*state) : NodeFlags(layout.module, false);
      ended_.push_back(is_decided(layout, up, ending));
      const Outcome outcome =
          ended_.back() ? at_end
                        : layout.module.outcome(
                              [&](NodeId node) { return up[node]; },
                              [&](NodeId part) { return layout.sound_units(*state, part); });
      const auto [entry, is_new] = numbers.emplace(outcome, outcomes_.size());
      if (is_new) outcomes_.push_back(outcome);
      shares_[0].push_back({index, entry->second, 1});
    }
  }

  [[nodiscard]] const std::vector<Outcome>& outcomes() const { return outcomes_; }

  void look(const Query& query, GroupDistribution& odds) {
    if (query.with_flows && shares_[1].empty()) list_flows();
    std::vector<double> means = observe(query);
    if (query.with_flows) {
      odds.flows = flows_;
      for (std::size_t flow = 0; flow < flows_.size(); ++flow) {
        odds.flows[flow].rate = means[outcomes_.size() + flow];
      }
    }
    means.resize(outcomes_.size());
    odds.probabilities = std::move(means);
  }

  /// Whether some date can take an output down.
  [[nodiscard]] bool falls_at_dates() const {
    const auto outcome = [&](StateIndex state) -> const Outcome& {
      return outcomes_[shares_[0][state].slot];
    };
    for (const Chain& jump : chain_->calendar()->jumps()) {
      for (StateIndex state = 0; state < jump.size(); ++state) {
        for (const Transition& step : jump.from(state)) {
          if (!covers(outcome(step.to), outcome(state))) return true;
        }
      }
    }
    return false;
  }

  /// The states in which the first output is down.
  [[nodiscard]] std::vector<bool> down() const {
    std::vector<bool> marks;
    for (const Share& share : shares_[0]) marks.push_back(!outcomes_[share.slot].front());
    return marks;
  }

 private:
  /// What a state adds to an outcome's probability, or to a flow, which are numbered together.
  struct Share {
    StateIndex state;
    std::size_t slot;
    double weight;
  };

  void list_flows() {
    shares_[1] = shares_[0];
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> numbers;
    for (StateIndex state = 0; state < chain_->chain().size(); ++state) {
      for (const auto [next, rate] : chain_->chain().from(state)) {
        std::size_t from = shares_[0][state].slot;
        std::size_t to = shares_[0][next].slot;
        if (view_ == View::staying_down) std::swap(from, to);
        if (ended_[state] || covers(outcomes_[to], outcomes_[from])) continue;
        const auto [entry, is_new] = numbers.emplace(std::pair(from, to), flows_.size());
        if (is_new) flows_.push_back({from, to, 0});
        shares_[1].push_back({state, outcomes_.size() + entry->second, rate});
      }
    }
  }

  std::vector<double> observe(const Query& query) {
    const bool stays = view_ == View::staying_up || view_ == View::staying_down;
    if (!stays && chain_->calendar() == nullptr && query.time != forever) {
      return from_start(query);
    }
    const Distribution distribution = distribution_at(query);
    if (!stays) return means_over(distribution, query.with_flows);
    return Transient(chain_->chain().stopped_at(ended_), distribution, weights(query.with_flows),
                     deadline_)
        .at(query.window);
  }

  std::vector<double> from_start(const Query& query) {
    std::optional<Transient>& transient = transients_[query.with_flows ? 1 : 0];
    if (!transient) {
      transient.emplace(chain_->chain(), chain_->initial(), weights(query.with_flows), deadline_);
    }
    return query.averaged ? per_time(transient->integral(query.time), query.time)
                          : transient->at(query.time);
  }

  Distribution distribution_at(const Query& query) {
    if (CalendarChain* calendar = chain_->calendar()) {
      if (query.time == forever)
        return query.averaged ? chain_->long_run() : calendar->long_run_at(query.clock);
      return query.averaged ? per_time(calendar->until(query.time).time_spent, query.time)
                            : calendar->at(query.time);
    }
    if (query.time == forever) return chain_->long_run();
    check_is_small(chain_->chain());
    if (!each_state_)
      each_state_ = follow_each_state(chain_->chain(), chain_->initial(), deadline_);
    return each_state_->at(query.time);
  }

  static std::vector<double> per_time(std::vector<double> sums, double time) {
    for (double& sum : sums) sum /= time;
    return sums;
  }

  [[nodiscard]] std::size_t slots(bool with_flows) const {
    return outcomes_.size() + (with_flows ? flows_.size() : 0);
  }

  [[nodiscard]] std::vector<double> means_over(const Distribution& states, bool with_flows) const {
    std::vector<double> means(slots(with_flows), 0);
    for (const auto& [state, slot, weight] : shares_[with_flows ? 1 : 0]) {
      means[slot] += states[state] * weight;
    }
    return means;
  }

  [[nodiscard]] std::vector<Weights> weights(bool with_flows) const {
    constexpr std::size_t max_weights = 20'000'000;
    if (slots(with_flows) * ended_.size() > max_weights) {
      throw NoExact(fmt::format("a Markov chain of {} states shows too many different outcomes",
                                ended_.size()));
    }
    std::vector<Weights> all(slots(with_flows), Weights(ended_.size(), 0));
    for (const auto& [state, slot, weight] : shares_[with_flows ? 1 : 0])
      all[slot][state] += weight;
    return all;
  }

  std::shared_ptr<ModuleChain> chain_;
  View view_;
  Deadline deadline_;
  std::vector<bool> ended_;
  std::vector<Outcome> outcomes_;
  std::vector<GroupDistribution::Flow> flows_;
  // The first lacks the flows; the second has them.
  std::array<std::vector<Share>, 2> shares_;
  std::array<std::optional<Transient>, 2> transients_;
  std::optional<Transient> each_state_;
};

std::shared_ptr<ModuleChain> chain_for(Context& context,
                                       const std::shared_ptr<const ChainLayout>& layout, View view,
                                       std::size_t max_states) {
  if (view != View::first_failure) {
    return {std::shared_ptr<void>(), &context.chain(layout, max_states)};  // The context owns it.
  }
  const auto ends = [layout](const StateEncoding& state) {
    return is_decided(*layout, layout->up_nodes(state), false);
  };
  return std::make_shared<ModuleChain>(layout, context.deadline, ends, max_states);
}

void add_moments(Process& process, const std::shared_ptr<ModuleChain>& chain,
                 const std::vector<bool>& down, const Deadline& deadline) {
  if (chain->calendar() != nullptr) {
    process.mean_life = [=] { return chain->calendar()->mean_time_to(down); };
    return;
  }
  const auto mean = [=] { return mean_time_to(chain->chain(), chain->initial(), down, deadline); };
  process.mean_life = mean;
  process.life_variance = [=] {
    return mean_square_time_to(chain->chain(), chain->initial(), down, deadline) -
           std::pow(mean(), 2);
  };
}

}  // namespace

Process chain_process(Context& context, const Module& module, View view, std::size_t max_states) {
  const auto layout = context.layout(module, {.long_run_only = view == View::long_run});
  const bool stays = view == View::staying_up || view == View::staying_down;
  if (stays && layout->timetable().has_dates()) {
    throw NoExact("inspections, refills or other dates can fall within the interval");
  }
  const auto chain = chain_for(context, layout, view, max_states);
  const auto observer = std::make_shared<Observer>(chain, *layout, view, context.deadline);

  Process process{
      observer->outcomes(),
      [observer](const Query& query, GroupDistribution& odds) { observer->look(query, odds); },
      {.method = chain->method(), .averages = !stays}};
  process.is_a_chain = true;
  for (const auto& [first, every] : layout->timetable().series()) {
    if (every == forever) process.traits.kinks.push_back(first);
    if (every != forever) process.traits.beats.push_back({every, std::fmod(first, every)});
  }
  process.traits.jumps = process.traits.falls_at_dates =
      chain->calendar() != nullptr && observer->falls_at_dates();
  if (view == View::first_failure) add_moments(process, chain, observer->down(), context.deadline);
  return process;
}

}  // namespace relsim::system::solver
