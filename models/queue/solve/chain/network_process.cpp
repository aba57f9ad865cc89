#include "models/queue/solve/chain/network_process.hpp"

#include <map>
#include <numeric>

#include <fmt/core.h>

#include "models/queue/solve/chain/scheduled_item.hpp"
#include "sim/exact/classes.hpp"
#include "sim/exact/long_run.hpp"
#include "sim/exact/transient.hpp"

namespace relsim::queue {
namespace {

State empty_start(const MarkovNetwork& network) {
  NetworkState initial = network.initial();
  return network.encode(initial);
}

class SteadyProcess : public NetworkProcess {
 public:
  SteadyProcess(const MarkovNetwork& network, std::size_t max_states, const Deadline& deadline)
      : network_(network), deadline_(deadline) {
    const auto successors = [&network](const State& from, const AddTransition& add) {
      network.list_moves(MarkovNetwork::decode(from), {[&](NetworkState& next, double rate) {
                           add(network.encode(next), rate);
                         }});
    };
    explored_ = explore({{empty_start(network)}}, successors, deadline, {.states = max_states});
  }

  [[nodiscard]] std::string description() const override { return explored_.chain.description(); }
  [[nodiscard]] double least_value() const override { return 0; }

  LongRunSums long_run() override {
    shares_ = relsim::long_run(explored_.chain, explored_.initial, deadline_);
    LongRunSums sums;
    for (StateIndex state = 0; state < shares_.size(); ++state) {
      if (state % 64 == 0) deadline_.check();
      if (shares_[state] == 0) continue;
      sums.add_state(network_, MarkovNetwork::decode(explored_.states[state]), shares_[state]);
    }
    return sums;
  }

  std::unique_ptr<TaggedItem> tag(const Tagging& tagging, TaggedItem::Span span) override {
    return tag_item(network_, explored_.states, shares_, tagging, span, deadline_);
  }

  std::vector<double> at(double t, std::size_t subject, const Observe& observe) override {
    if (!transients_.contains(subject)) {
      std::vector<Weights> observed;
      for (StateIndex state = 0; state < explored_.states.size(); ++state) {
        const std::vector<double> values = observe(MarkovNetwork::decode(explored_.states[state]));
        observed.resize(values.size());
        for (std::size_t i = 0; i < values.size(); ++i) observed[i].push_back(values[i]);
      }
      transients_.try_emplace(subject, explored_.chain, explored_.initial, observed, deadline_);
    }
    return transients_.at(subject).at(t);
  }

  std::pair<double, double> time_to_end() override {
    const std::vector<bool> ends =
        explored_.labels([](const State& code) { return MarkovNetwork::decode(code).has_ended(); });
    if (!surely_reaches(explored_.chain, explored_.initial, ends)) {
      throw NoExact("the station may never lose an item");
    }
    const Weights times = time_spent_before(explored_.chain, explored_.initial, ends, deadline_);
    const std::vector<bool> at_cut = explored_.labels(
        [this](const State& code) { return network_.is_at_cut(MarkovNetwork::decode(code)); });
    return {std::accumulate(times.begin(), times.end(), 0.0), mean_of(indicator(at_cut), times)};
  }

 private:
  const MarkovNetwork& network_;
  Deadline deadline_;
  ExploredChain explored_;
  Distribution shares_;
  std::map<std::size_t, Transient> transients_;
};

class PeriodicProcess : public NetworkProcess {
 public:
  PeriodicProcess(const MarkovNetwork& network, std::size_t max_states, const Deadline& deadline)
      : network_(network), deadline_(deadline), chain_(network, nullptr) {
    chain_.add(0, empty_start(network));
    chain_.explore(max_states, deadline);
  }

  [[nodiscard]] std::string description() const override {
    return fmt::format("periodic Markov chain, {} states", chain_.size());
  }
  [[nodiscard]] double least_value() const override { return 1e12 * Uniformization::neglected; }

  LongRunSums long_run() override {
    Uniformization clock(deadline_);
    starts_ = chain_.periodic_starts(clock);
    LongRunSums sums{std::vector<StationSums>(network_.stations().size())};
    const double period = chain_.period();
    for (std::size_t segment = 0; segment < starts_.size(); ++segment) {
      const ScheduledChain::Part& part = chain_.parts()[segment];
      const auto [at_end, time_spent] =
          clock.follow(part.chain, part.exit_rates, starts_[segment], part.duration);
      for (StateIndex index = 0; index < at_end.size(); ++index) {
        if (index % 64 == 0) deadline_.check();
        const NetworkState state = chain_.state(segment, index);
        sums.add_state(network_, state, time_spent[index] / period);
        const double rate = at_end[index] / period;
        network_.end_segment(
            state, {[](NetworkState& /*next*/, double /*rate*/) {},
                    [&](const Event& event, double /*once*/) { sums.add_event(event, rate); }});
      }
    }
    return sums;
  }

  std::unique_ptr<TaggedItem> tag(const Tagging& tagging, TaggedItem::Span span) override {
    return std::make_unique<ScheduledItem>(network_, chain_, starts_, tagging, span, deadline_);
  }

  std::vector<double> at(double t, std::size_t /*subject*/, const Observe& observe) override {
    Uniformization clock(deadline_);
    Distribution chances = starting_in(0, chain_.parts().front().states.size());
    const std::size_t segment = chain_.advance(0, 0, t, chances, clock);
    std::vector<double> means;
    for (StateIndex state = 0; state < chances.size(); ++state) {
      const std::vector<double> values = observe(chain_.state(segment, state));
      means.resize(values.size());
      for (std::size_t i = 0; i < values.size(); ++i) means[i] += chances[state] * values[i];
    }
    return means;
  }

  std::pair<double, double> time_to_end() override {
    throw NoExact("no chain gives the time to a loss while phases of fixed length run");
  }

 private:
  const MarkovNetwork& network_;
  Deadline deadline_;
  ScheduledChain chain_;
  std::vector<Distribution> starts_;
};

}  // namespace

std::unique_ptr<NetworkProcess> process_of(const MarkovNetwork& network, std::size_t max_states,
                                           const Deadline& deadline) {
  if (network.timetable().empty())
    return std::make_unique<SteadyProcess>(network, max_states, deadline);
  return std::make_unique<PeriodicProcess>(network, max_states, deadline);
}

}  // namespace relsim::queue
