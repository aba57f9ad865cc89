#include "models/queue/solve/chain/network_chain.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/core.h>

#include "sim/exact/classes.hpp"
#include "sim/exact/long_run.hpp"

namespace relsim::queue {
namespace {

constexpr std::size_t max_network_states = 400'000;
/// A cut chain is solved several times over, at growing sizes.
constexpr std::size_t max_states_with_cut = 40'000;

ExploredChain explore_network(const MarkovNetwork& network, bool cut, const Deadline& deadline) {
  const std::size_t limit = cut ? max_states_with_cut : max_network_states;
  if (network.min_states() > static_cast<double>(limit)) {
    throw NoExact(fmt::format("the Markov chain {} more than {} states",
                              cut ? "for unlimited places needs" : "has", limit));
  }
  const auto successors = [&network](const State& from, const AddTransition& add) {
    network.list_moves(MarkovNetwork::decode(from),
                       {[&](NetworkState& next, double rate) { add(network.encode(next), rate); }});
  };
  NetworkState initial = network.initial();
  return explore({{network.encode(initial)}}, successors, deadline, {.states = limit});
}

}  // namespace

NetworkChain::NetworkChain(const Spec& spec, ChainScope scope, const Deadline& deadline)
    : spec_(spec),
      scope_(std::move(scope)),
      deadline_(deadline),
      network_(spec, scope_, deadline),
      explored_(explore_network(network_, scope_.cut > 0, deadline)) {}

std::string NetworkChain::method() const {
  return explored_.chain.description() + (scope_.cut > 0 ? " and a negligible rest" : "");
}

Exact NetworkChain::share(double yes, double no) const {
  if (yes + no == 0) throw NoExact("in the long run no such item arrives");
  return Exact::of(probability_of(yes, no), method());
}

NetworkChain::Answer NetworkChain::at_instant(const Measure& measure) {
  enum Observed : std::size_t { yes, no, items, at_cut };
  const std::size_t station = *scope_.position_of(measure.station);
  if (!transients_.contains(station)) {
    std::vector<Weights> observed(4);
    for (StateIndex index = 0; index < explored_.states.size(); ++index) {
      const NetworkState state = MarkovNetwork::decode(explored_.states[index]);
      const int inside = state.has_ended() ? 0 : state.stations[station].items();
      const bool holds = scope_.stops_at_loss ? state.has_ended() : inside == 0;
      observed[yes].push_back(holds ? 1 : 0);
      observed[no].push_back(holds ? 0 : 1);
      observed[items].push_back(inside);
      observed[at_cut].push_back(network_.is_at_cut(state) ? 1 : 0);
    }
    transients_.try_emplace(station, explored_.chain, explored_.initial, observed, deadline_);
  }
  const std::vector<double> means = transients_.at(station).at(measure.argument);
  return {measure.traits().is_probability() ? Exact::of({means[yes], means[no]}, method())
                                            : exact(means[items]),
          means[at_cut]};
}

NetworkChain::Answer NetworkChain::time_to_loss() const {
  const std::vector<bool> lost =
      explored_.labels([](const State& code) { return MarkovNetwork::decode(code).has_ended(); });
  if (!surely_reaches(explored_.chain, explored_.initial, lost)) {
    throw NoExact("the station may never lose an item");
  }
  const Weights times = time_spent_before(explored_.chain, explored_.initial, lost, deadline_);
  const std::vector<bool> at_cut = explored_.labels(
      [this](const State& code) { return network_.is_at_cut(MarkovNetwork::decode(code)); });
  const double time = std::accumulate(times.begin(), times.end(), 0.0);
  return {exact(time), mean_of(indicator(at_cut), times) / time};
}

void NetworkChain::sum_long_run() {
  Distribution shares = long_run(explored_.chain, explored_.initial, deadline_);
  LongRunSums sums;
  for (StateIndex state = 0; state < shares.size(); ++state) {
    if (state % 64 == 0) deadline_.check();
    if (shares[state] == 0) continue;
    sums.add_state(network_, MarkovNetwork::decode(explored_.states[state]), shares[state]);
  }
  for (const StationSums& station : sums.stations) {
    if (station.blocked > 0 && station.all.rate(Event::Kind::unblocked) == 0) {
      throw NoExact("the stations end in a deadlock");
    }
  }
  sums_ = std::move(sums);
  shares_ = std::move(shares);
}

bool NetworkChain::is_far_too_small(const Measure& measure) {
  if (measure.traits().at_instant || scope_.stops_at_loss) return false;
  if (shares_.empty()) sum_long_run();
  return sums_.at_cut > 1e-8;
}

NetworkChain::Answer NetworkChain::answer(const Measure& measure) {
  using Subject = MeasureTraits::Subject;
  const MeasureTraits traits = measure.traits();
  if (traits.at_instant) return at_instant(measure);
  if (traits.subject == Subject::first_loss) return time_to_loss();
  if (shares_.empty()) sum_long_run();
  return {traits.is_end_to_end                  ? of_source(measure)
          : traits.subject == Subject::arrivals ? of_arrivals(measure)
          : traits.subject == Subject::waits    ? of_waits(measure)
                                                : of_contents(measure),
          sums_.at_cut};
}

}  // namespace relsim::queue
