#include "sim/exact/classes.hpp"

#include <algorithm>
#include <utility>

namespace relsim {
namespace {

/// The states that can be reached, in the order in which a depth-first search is done with them.
std::vector<StateIndex> finishing_order(const Chain& chain, const Distribution& initial) {
  std::vector<StateIndex> order;
  std::vector<bool> seen(chain.size(), false);
  std::vector<std::pair<StateIndex, std::size_t>> path;
  const auto visit = [&](StateIndex state) {
    if (!seen[state]) path.emplace_back(state, 0);
    seen[state] = true;
  };
  for (StateIndex start = 0; start < chain.size(); ++start) {
    if (initial[start] > 0) visit(start);
    while (!path.empty()) {
      auto& [state, tried] = path.back();
      if (tried < chain.from(state).size()) {
        visit(chain.from(state)[tried++].to);
      } else {
        order.push_back(state);
        path.pop_back();
      }
    }
  }
  return order;
}

}  // namespace

std::vector<bool> reachable(const Chain& chain, const Distribution& initial) {
  std::vector<bool> marks(chain.size(), false);
  for (const StateIndex state : finishing_order(chain, initial)) marks[state] = true;
  return marks;
}

// Kosaraju's method: search backwards from the state that was finished last.
Classes communicating_classes(const Chain& chain, const Distribution& initial) {
  std::vector<StateIndex> order = finishing_order(chain, initial);
  std::reverse(order.begin(), order.end());
  const Chain backwards = chain.reversed();
  std::vector<bool> waiting(chain.size(), false);
  for (const StateIndex state : order) waiting[state] = true;

  Classes classes;
  for (const StateIndex root : order) {
    if (!waiting[root]) continue;
    waiting[root] = false;
    std::vector<StateIndex> members{root};
    for (std::size_t next = 0; next < members.size(); ++next) {
      for (const Transition& way_in : backwards.from(members[next])) {
        if (waiting[way_in.to]) members.push_back(way_in.to);
        waiting[way_in.to] = false;
      }
    }
    classes.closed.push_back(std::none_of(members.begin(), members.end(), [&](StateIndex state) {
      const auto ways_out = chain.from(state);
      return std::any_of(ways_out.begin(), ways_out.end(),
                         [&](const Transition& way) { return waiting[way.to]; });
    }));
    std::sort(members.begin(), members.end());
    classes.members.push_back(std::move(members));
  }
  return classes;
}

std::vector<std::vector<StateIndex>> closed_classes(const Chain& chain,
                                                    const Distribution& initial) {
  Classes classes = communicating_classes(chain, initial);
  std::vector<std::vector<StateIndex>> closed;
  for (std::size_t index = 0; index < classes.members.size(); ++index) {
    if (classes.closed[index]) closed.push_back(std::move(classes.members[index]));
  }
  return closed;
}

bool surely_reaches(const Chain& chain, const Distribution& initial,
                    const std::vector<bool>& targets) {
  const auto ends = closed_classes(chain.stopped_at(targets), initial);
  return std::all_of(ends.begin(), ends.end(), [&](const auto& end) { return targets[end[0]]; });
}

}  // namespace relsim
