#include "models/markov/simulate/likeliest_routes.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace relsim::markov {
namespace {

/// So slow that it only keeps a walk in a closed class from earning for ever.
constexpr double negligible_stop_rate = 1e-200;
/// Bypassing a state gives its neighbours new ways out. These limits keep that sparse.
constexpr std::size_t max_ways_in_small_graph = 64;
constexpr std::size_t max_ways_in_large_graph = 6;
constexpr std::size_t max_states_of_small_graph = 2000;

/// The states that a walk can be in before it stops, the nearest to the start first.
std::vector<StateIndex> in_order_of_reach(const Chain& chain, const Distribution& initial,
                                          const StateSet& stops) {
  std::vector<StateIndex> order;
  StateSet seen(chain.size());
  const auto reach = [&](StateIndex state) {
    if (!seen[state]) order.push_back(state);
    seen[state] = true;
  };
  for (StateIndex state = 0; state < chain.size(); ++state) {
    if (initial[state] > 0) reach(state);
  }
  for (std::size_t next = 0; next < order.size();) {
    for (const Transition& way : chain.from(order[next++])) reach(way.to);
  }
  std::erase_if(order, [&](StateIndex state) { return stops[state]; });
  return order;
}

Weights normalised(Weights weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= total;
  return weights;
}

StateSet homes_of(const Weights& shares, const std::vector<std::vector<StateIndex>>& ends) {
  StateSet homes(shares.size());
  for (const std::vector<StateIndex>& end : ends) {
    homes[*std::ranges::max_element(end, {}, [&](StateIndex state) { return shares[state]; })] =
        true;
  }
  return homes;
}

}  // namespace

LikeliestRoutes::LikeliestRoutes(const Chain& chain, const Distribution& initial,
                                 const StateSet& stops, double stop_rate)
    : initial_(initial) {
  const std::vector<StateIndex> order = in_order_of_reach(chain, initial, stops);
  const std::size_t max_ways =
      order.size() <= max_states_of_small_graph ? max_ways_in_small_graph : max_ways_in_large_graph;
  std::vector<StateIndex> rank(chain.size());
  for (StateIndex i = 0; i < order.size(); ++i) rank[order[i]] = i;
  // All of these go by rank.
  std::vector<std::map<StateIndex, double>> ways(order.size());
  std::vector<std::vector<StateIndex>> sources(order.size());
  std::vector<double> stop_rates(order.size(), std::max(stop_rate, negligible_stop_rate));
  for (StateIndex from = 0; from < order.size(); ++from) {
    for (const Transition& way : chain.from(order[from])) {
      if (stops[way.to]) {
        stop_rates[from] += way.rate;
      } else {
        ways[from][rank[way.to]] = way.rate;
        sources[rank[way.to]].push_back(from);
      }
    }
  }
  for (auto last = static_cast<StateIndex>(order.size()); last-- > 0;) {
    Bypass& bypass = bypasses_.emplace_back(Bypass{order[last], stop_rates[last]});
    std::vector<Transition> onward;
    for (const auto& [to, rate] : ways[last]) {
      bypass.exit_rate += rate;
      bypass.ways_out.push_back({order[to], rate});
      onward.push_back({to, rate});
    }
    // The way that leads nearest to the start stays first, so that the way back is never lost.
    if (onward.size() > max_ways) {
      std::stable_sort(onward.begin() + 1, onward.end(),
                       [](const Transition& a, const Transition& b) { return a.rate > b.rate; });
      onward.resize(max_ways);
    }
    for (const StateIndex from : sources[last]) {
      if (from > last) continue;
      std::map<StateIndex, double>& own = ways[from];
      const double visits = own.extract(last).mapped() / bypass.exit_rate;
      bypass.ways_in.push_back({order[from], visits});
      stop_rates[from] += visits * stop_rates[last];
      for (const Transition& way : onward) {
        if (way.to == from) continue;
        if (const auto known = own.find(way.to); known != own.end()) {
          known->second = std::max(known->second, visits * way.rate);
        } else if (own.size() < 2 * max_ways || way.to < own.begin()->first) {
          own[way.to] = visits * way.rate;
          sources[way.to].push_back(from);
        }
      }
    }
    ways[last].clear();
    sources[last] = {};
  }
}

Weights LikeliestRoutes::earnings(const Weights& rewards) const {
  Weights gathered = rewards;
  for (const Bypass& bypass : bypasses_) {
    for (const Transition& way : bypass.ways_in)
      gathered[way.to] += way.rate * gathered[bypass.state];
  }
  Weights earned(rewards.size());
  for (auto bypass = bypasses_.rbegin(); bypass != bypasses_.rend(); ++bypass) {
    double sum = gathered[bypass->state];
    for (const Transition& way : bypass->ways_out) sum += way.rate * earned[way.to];
    earned[bypass->state] = sum / bypass->exit_rate;
  }
  return earned;
}

Weights LikeliestRoutes::times() const {
  Weights arriving = initial_;
  for (const Bypass& bypass : bypasses_) {
    for (const Transition& way : bypass.ways_out)
      arriving[way.to] += arriving[bypass.state] * way.rate / bypass.exit_rate;
  }
  Weights spent(initial_.size());
  for (auto bypass = bypasses_.rbegin(); bypass != bypasses_.rend(); ++bypass) {
    double sum = arriving[bypass->state] / bypass->exit_rate;
    for (const Transition& way : bypass->ways_in) sum += way.rate * spent[way.to];
    spent[bypass->state] = sum;
  }
  return spent;
}

LongRunOutline::LongRunOutline(const Chain& chain, const Distribution& initial,
                               const std::vector<std::vector<StateIndex>>& ends)
    : shares(normalised(LikeliestRoutes(chain, initial, StateSet(chain.size()), 0).times())),
      homes(homes_of(shares, ends)),
      until_home(chain, initial, homes, 0),
      times_to_home(until_home.earnings(Weights(chain.size(), 1))) {
  StateSet recurrent(chain.size());
  for (const std::vector<StateIndex>& end : ends) {
    for (const StateIndex state : end) recurrent[state] = true;
  }
  double usual = 0;
  for (StateIndex state = 0; state < chain.size(); ++state) {
    if (recurrent[state]) usual += shares[state] * times_to_home[state];
    if (recurrent[state] && initial[state] > 0)
      relaxation_time = std::max(relaxation_time, times_to_home[state]);
    if (homes[state] && chain.exit_rate(state) > 0) usual += shares[state] / chain.exit_rate(state);
    for (const Transition& way : chain.from(state)) {
      const bool enters = !recurrent[state] && recurrent[way.to] && times_to_home[state] > 0;
      if (enters) relaxation_time = std::max(relaxation_time, times_to_home[way.to]);
    }
  }
  relaxation_time = std::max(relaxation_time, usual > 0 ? usual : 1);
}

}  // namespace relsim::markov
