#include "sim/exact/balance/grouping.hpp"

#include <limits>

namespace relsim {

std::vector<StateIndex> group_by_strongest_ties(const Chain& ties) {
  constexpr StateIndex none = std::numeric_limits<StateIndex>::max();
  constexpr double strong_share = 0.4;
  std::vector<StateIndex> group_of(ties.size(), none);
  StateIndex groups = 0;
  for (StateIndex state = 0; state < ties.size(); ++state) {
    if (group_of[state] != none) continue;
    Transition strongest{state, 0};
    Transition strongest_free{state, 0};
    for (const Transition& tie : ties.from(state)) {
      if (tie.rate > strongest.rate) strongest = tie;
      if (tie.rate > strongest_free.rate && group_of[tie.to] == none) strongest_free = tie;
    }
    if (strongest_free.rate >= strong_share * strongest.rate) {
      group_of[state] = group_of[strongest_free.to] = groups++;
    } else {
      group_of[state] = group_of[strongest.to];
    }
  }
  return group_of;
}

}  // namespace relsim
