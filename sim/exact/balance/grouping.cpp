#include "sim/exact/balance/grouping.hpp"

#include <limits>

namespace relsim {

std::vector<StateIndex> group_by_likeliest_steps(const Chain& chain) {
  constexpr StateIndex no_group = std::numeric_limits<StateIndex>::max();
  constexpr double likely_share = 0.4;
  std::vector<StateIndex> group_of(chain.size(), no_group);
  StateIndex groups = 0;
  for (StateIndex state = 0; state < chain.size(); ++state) {
    if (group_of[state] != no_group) continue;
    Transition likeliest{state, 0};
    Transition likeliest_free{state, 0};
    for (const Transition& step : chain.from(state)) {
      if (step.rate > likeliest.rate) likeliest = step;
      if (step.rate > likeliest_free.rate && group_of[step.to] == no_group) likeliest_free = step;
    }
    if (likeliest_free.rate >= likely_share * likeliest.rate) {
      group_of[state] = group_of[likeliest_free.to] = groups++;
    } else {
      group_of[state] = group_of[likeliest.to];
    }
  }
  return group_of;
}

}  // namespace relsim
