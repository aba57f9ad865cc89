#include "models/queue/solve/chain/tagged_item.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "models/queue/solve/chain/passage_time.hpp"

namespace relsim::queue {
namespace {

/// A chain with a cut is solved at two sizes at least.
std::size_t max_tagged_states(const MarkovNetwork& network) {
  return std::ranges::any_of(network.stations(), &MarkovStation::is_cut) ? 100'000 : 400'000;
}

std::vector<WeightedState> states_after_arrival(const MarkovNetwork& network,
                                                const StateTable& states,
                                                const Distribution& shares, const Tagging& tagging,
                                                const Deadline& deadline) {
  const std::size_t max_states = max_tagged_states(network);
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
    if (found.size() > max_states) throw NoExact("one item's Markov chain is too large");
  }
  const double total = std::accumulate(rates.begin(), rates.end(), 0.0);
  if (total == 0) throw NoExact("in the long run no such item arrives");
  std::vector<WeightedState> initial;
  for (StateIndex index = 0; index < found.size(); ++index) {
    initial.push_back({found[index], rates[index] / total});
  }
  return initial;
}

class SteadyItem : public TaggedItem {
 public:
  SteadyItem(const MarkovNetwork& network, const std::vector<WeightedState>& initial,
             const Tagging& tagging, Span span, const Deadline& deadline) {
    Weights pace;
    const auto successors = [&](const State& code, const AddTransition& add) {
      const NetworkState from = MarkovNetwork::decode(code);
      fates_.push_back(from.fate);
      pace.push_back(pace_in(network, from, span));
      const auto move = [&](NetworkState& next, double rate) { add(network.encode(next), rate); };
      network.list_moves(from, {move, nullptr, &tagging});
    };
    ExploredChain explored =
        explore(initial, successors, deadline, {.states = max_tagged_states(network)});
    // An item that falls off the cut is one of the negligible rest, whichever way it counts.
    std::ranges::replace(fates_, Fate::beyond_cut, Fate::served);
    const bool counts_giving_up = span == Span::wait || span == Span::sojourn;
    time_.emplace(std::move(explored.chain), std::move(explored.initial),
                  marks_of({Fate::served, Fate::abandoned, Fate::pushed_out, Fate::lost}),
                  marks_of({Fate::served, counts_giving_up ? Fate::abandoned : Fate::served}),
                  std::move(pace), deadline);
  }

  double mean() override { return time_->mean(); }
  Probability exceeds(double t) override { return time_->exceeds(t); }
  Probability ends_within(double t) override { return time_->ends_within(t); }

 private:
  double chance_of(Fate fate) override { return time_->chance_of(marks_of({fate})); }

  [[nodiscard]] std::vector<bool> marks_of(std::initializer_list<Fate> fates) const {
    std::vector<bool> marks(fates_.size());
    std::transform(fates_.begin(), fates_.end(), marks.begin(),
                   [&](Fate fate) { return std::ranges::count(fates, fate) > 0; });
    return marks;
  }

  std::vector<Fate> fates_;
  std::optional<PassageTime> time_;
};

}  // namespace

Probability TaggedItem::ends_in(std::initializer_list<Fate> fates) {
  double yes = 0;
  double no = 0;
  for (const Fate fate : {Fate::served, Fate::abandoned, Fate::pushed_out, Fate::lost}) {
    (std::ranges::count(fates, fate) > 0 ? yes : no) += chance_of(fate);
  }
  if (yes + no == 0) throw NoExact("in the long run no such item arrives");
  return {yes / (yes + no), no / (yes + no)};
}

double TaggedItem::pace_in(const MarkovNetwork& network, const NetworkState& state, Span span) {
  if (state.has_ended()) return 0;
  if (span != Span::wait) return 1;
  const TaggedPlace place = TaggedPlace::in(state);
  const MarkovStation& rules = network.stations()[place.station];
  const Contents& contents = state.stations[place.station];
  if (place.is_in_line && !rules.is_shared()) return 1;
  return rules.delay(contents, rules.in_service(contents)[place.group]);
}

std::unique_ptr<TaggedItem> tag_item(const MarkovNetwork& network, const StateTable& states,
                                     const Distribution& shares, const Tagging& tagging,
                                     TaggedItem::Span span, const Deadline& deadline) {
  return std::make_unique<SteadyItem>(
      network, states_after_arrival(network, states, shares, tagging, deadline), tagging, span,
      deadline);
}

}  // namespace relsim::queue
