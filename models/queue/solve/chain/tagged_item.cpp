#include "models/queue/solve/chain/tagged_item.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace relsim::queue {
namespace {

constexpr std::size_t max_tagged_states = 400'000;

std::vector<WeightedState> states_after_arrival(const MarkovNetwork& network,
                                                const StateTable& states,
                                                const Distribution& shares, const Tagging& tagging,
                                                const Deadline& deadline) {
  StateTable found;
  std::vector<double> rates;
  for (StateIndex state = 0; state < states.size(); ++state) {
    if (state % 64 == 0) deadline.check();
    if (shares[state] == 0) continue;
    const auto keep = [&](NetworkState& next, double rate) {
      if (next.fate == Fate::untagged) return;
      const StateIndex index = found.add(network.encode(next));
      rates.resize(found.size());
      rates[index] += shares[state] * rate;
    };
    network.list_moves(MarkovNetwork::decode(states[state]), {keep, nullptr, &tagging});
    if (found.size() > max_tagged_states) throw NoExact("one item's Markov chain is too large");
  }
  const double total = std::accumulate(rates.begin(), rates.end(), 0.0);
  if (total == 0) throw NoExact("in the long run no such item arrives");
  std::vector<WeightedState> initial;
  for (StateIndex index = 0; index < found.size(); ++index) {
    initial.push_back({found[index], rates[index] / total});
  }
  return initial;
}

/// How much the tagged item's wait grows per time.
double delay_in(const MarkovNetwork& network, const NetworkState& state) {
  const TaggedPlace place = TaggedPlace::in(state);
  const MarkovStation& rules = network.stations()[place.station];
  const Contents& contents = state.stations[place.station];
  if (place.is_in_line && !rules.is_shared()) return 1;
  return rules.delay(contents, rules.in_service(contents)[place.group]);
}

}  // namespace

TaggedItem::TaggedItem(const MarkovNetwork& network, const StateTable& states,
                       const Distribution& shares, const Tagging& tagging, Span span,
                       const Deadline& deadline) {
  Weights pace;
  const auto successors = [&](const State& code, const AddTransition& add) {
    const NetworkState from = MarkovNetwork::decode(code);
    fates_.push_back(from.fate);
    pace.push_back(from.has_ended() ? 0 : span == Span::wait ? delay_in(network, from) : 1);
    network.list_moves(
        from, {[&](NetworkState& next, double rate) { add(network.encode(next), rate); }, nullptr,
               &tagging});
  };
  ExploredChain explored = explore(states_after_arrival(network, states, shares, tagging, deadline),
                                   successors, deadline, {.states = max_tagged_states});
  const bool counts_giving_up = span == Span::wait || span == Span::sojourn;
  time_.emplace(
      std::move(explored.chain), std::move(explored.initial),
      marks_of({Fate::served, Fate::abandoned, Fate::pushed_out, Fate::lost, Fate::beyond_cut}),
      marks_of({Fate::served, counts_giving_up ? Fate::abandoned : Fate::served}), std::move(pace),
      deadline);
}

std::vector<bool> TaggedItem::marks_of(std::initializer_list<Fate> fates) const {
  std::vector<bool> marks(fates_.size());
  std::transform(fates_.begin(), fates_.end(), marks.begin(),
                 [&](Fate fate) { return std::ranges::count(fates, fate) > 0; });
  return marks;
}

Probability TaggedItem::ends_in(std::initializer_list<Fate> fates) const {
  double yes = 0;
  double no = 0;
  for (const Fate fate : {Fate::served, Fate::abandoned, Fate::pushed_out, Fate::lost}) {
    (std::ranges::count(fates, fate) > 0 ? yes : no) += time_->chance_of(marks_of({fate}));
  }
  return {yes / (yes + no), no / (yes + no)};
}

}  // namespace relsim::queue
