#include "models/queue/solve/network_chain.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "sim/exact/long_run.hpp"

namespace relsim::queue {
namespace {

constexpr std::size_t max_states = 400'000;
/// A cut chain is solved several times over, at growing sizes.
constexpr std::size_t max_states_with_cut = 40'000;

ExploredChain explore_network(const MarkovNetwork& network, bool cut, const Deadline& deadline) {
  const std::size_t limit = cut ? max_states_with_cut : max_states;
  if (network.min_states() > static_cast<double>(limit)) {
    throw NoExact(fmt::format("the Markov chain {} more than {} states",
                              cut ? "for unlimited places needs" : "has", limit));
  }
  const auto successors = [&network](const State& from, const AddTransition& add) {
    network.list_moves(network.decode(from),
                       {[&](const MarkovNetwork::NetworkSnapshot& next, double rate) {
                          add(network.encode(next), rate);
                        },
                        [](const MarkovNetwork::Offer& /*offer*/, double /*rate*/) {}});
  };
  return explore({{network.encode(network.initial())}}, successors, deadline, {.states = limit});
}

void add_weight(std::vector<ExtendedRange>& weights, int count, double weight) {
  const auto index = static_cast<std::size_t>(count);
  if (index >= weights.size()) weights.resize(index + 1);
  weights[index] += weight;
}

}  // namespace

NetworkChain::NetworkChain(const Spec& spec, ChainScope scope, const Deadline& deadline)
    : spec_(spec),
      scope_(std::move(scope)),
      deadline_(deadline),
      network_(spec, scope_),
      explored_(explore_network(network_, scope_.cut > 0, deadline)) {}

bool NetworkChain::is_at_cut(const MarkovNetwork::NetworkSnapshot& snapshot) const {
  for (std::size_t station = 0; station < snapshot.stations.size(); ++station) {
    const MarkovStation& rules = network_.stations()[station];
    if (rules.is_cut() && snapshot.stations[station].items() == rules.capacity()) return true;
  }
  return false;
}

bool NetworkChain::counts(Label label) const {
  return scope_.marked_source ? is_marked(label) : label != no_item;
}

std::string NetworkChain::method() const {
  return explored_.chain.description() + (scope_.cut > 0 ? " and a negligible rest" : "");
}

void NetworkChain::add_offer(const MarkovNetwork::Offer& offer, double rate) {
  if (!counts(offer.label)) return;
  Sums& sums = sums_[offer.station];
  sums.admitted += rate * offer.admitted;
  sums.lost += rate * offer.lost;
  const MarkovStation& rules = network_.stations()[offer.station];
  for (int item = 0; rules.waits_in_stages() && item < offer.admitted; ++item) {
    add_weight(sums.stages, rules.stages_ahead(offer.found, item), rate);
  }
}

void NetworkChain::add_state(const MarkovNetwork::NetworkSnapshot& snapshot, double probability) {
  if (is_at_cut(snapshot)) at_cut_ += probability;
  for (std::size_t station = 0; station < sums_.size(); ++station) {
    const Contents& contents = snapshot.stations[station];
    Sums& sums = sums_[station];
    add_weight(sums.items, contents.items(), probability);
    for (const Group& group : contents.line) {
      if (counts(group.label)) sums.queued += probability * group.count;
    }
    for (const Group& group : contents.servers) {
      if (!counts(group.label)) continue;
      sums.busy += probability * group.count;
      if (!network_.stations()[station].works(group)) sums.stalled += probability * group.count;
    }
  }
  network_.list_moves(snapshot,
                      {[](const MarkovNetwork::NetworkSnapshot& /*next*/, double /*rate*/) {},
                       [&](const MarkovNetwork::Offer& offer, double rate) {
                         add_offer(offer, probability * rate);
                       }});
}

void NetworkChain::sum_long_run() {
  const Distribution shares = long_run(explored_.chain, explored_.initial, deadline_);
  sums_.resize(scope_.stations.size());
  for (StateIndex state = 0; state < shares.size(); ++state) {
    add_state(network_.decode(explored_.states[state]), shares[state]);
  }
}

Profile NetworkChain::profile_of(std::size_t station) const {
  const Sums& sums = sums_[station];
  Profile profile{.method = method(),
                  .throughput = sums.admitted,
                  .queue_length = sums.queued,
                  .busy_servers = sums.busy,
                  .state = [&sums](std::int64_t items) { return Counts(0, sums.items).is(items); }};
  if (sums.admitted + sums.lost > 0) profile.loss = probability_of(sums.lost, sums.admitted);
  if (sums.admitted == 0) return profile;
  profile.wait = (sums.queued + sums.stalled) / sums.admitted;
  if (!sums.stages.empty()) {
    profile.wait_exceeds = [stages = Counts(0, sums.stages),
                            rate = network_.stations()[station].stage_rate()](double t) {
      return stages_outlast(stages, rate, t);
    };
  }
  return profile;
}

NetworkChain::Answer NetworkChain::at_instant(std::size_t station, const Measure& measure) {
  enum Observed : std::size_t { idle, not_idle, items, at_cut };
  if (!transients_.contains(station)) {
    std::vector<Weights> observed(4);
    for (StateIndex state = 0; state < explored_.states.size(); ++state) {
      const MarkovNetwork::NetworkSnapshot snapshot = network_.decode(explored_.states[state]);
      const int inside = snapshot.stations[station].items();
      observed[idle].push_back(inside == 0 ? 1 : 0);
      observed[not_idle].push_back(inside == 0 ? 0 : 1);
      observed[items].push_back(inside);
      observed[at_cut].push_back(is_at_cut(snapshot) ? 1 : 0);
    }
    transients_.try_emplace(station, explored_.chain, explored_.initial, observed, deadline_);
  }
  const std::vector<double> means = transients_.at(station).at(measure.argument);
  return {measure.metric == Metric::idle_at ? Exact::of({means[idle], means[not_idle]}, method())
                                            : Exact{means[items], method()},
          means[at_cut]};
}

NetworkChain::Answer NetworkChain::answer(const Measure& measure) {
  const auto station = static_cast<std::size_t>(
      std::ranges::lower_bound(scope_.stations, measure.station) - scope_.stations.begin());
  if (measure.traits().at_instant) return at_instant(station, measure);
  if (sums_.empty()) sum_long_run();
  const Measure of_counted{measure.metric, measure.station, std::nullopt, measure.argument};
  if (const auto exact = value_in(profile_of(station), spec_, of_counted, deadline_)) {
    return {*exact, at_cut_};
  }
  if (sums_[station].admitted == 0) throw NoExact("in the long run no such item gets in");
  throw NoExact(
      "the law of the wait is known only for service in turn with no breakdowns, by one server or "
      "by exponential ones");
}

}  // namespace relsim::queue
