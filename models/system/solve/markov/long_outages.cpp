#include "models/system/solve/markov/long_outages.hpp"

#include <fmt/core.h>

#include "sim/exact/long_run.hpp"

namespace relsim::system::solver {

void check_is_small(const Chain& chain) {
  constexpr StateIndex max_states = 400;
  if (chain.size() <= max_states) return;
  throw NoExact(
      fmt::format("the Markov chain under the time reserve has more than {} states", max_states));
}

double mean_time_to_outage_of(double length, Context& context, const Module& module) {
  const auto layout = context.layout(module, {});
  if (layout->timetable().has_dates())
    throw NoExact("inspections, refills or other dates can fall within the time reserve");
  ModuleChain& whole = context.chain(layout);
  const Chain& chain = whole.chain();
  check_is_small(chain);
  std::vector<bool> up;
  for (StateIndex state = 0; state < chain.size(); ++state) {
    up.push_back(layout->up_nodes(*whole.state(state))[module.outputs.front().node]);
  }

  // An outage becomes one stay of the same mean length and the same ends, which keeps every mean.
  const Chain outages = chain.stopped_at(up);
  const Weights is_down = indicator(up, false);
  Chain condensed;
  for (StateIndex state = 0; state < chain.size(); ++state) {
    if (up[state]) {
      condensed.add_state(chain.from(state));
      continue;
    }
    Transient outage =
        follow_each_state(outages, starting_in(state, chain.size()), context.deadline);
    const Distribution at_end = outage.at(length);
    const double stay = mean_of(is_down, outage.integral(length));
    std::vector<Transition> ends;
    for (StateIndex to = 0; to < chain.size(); ++to) {
      ends.push_back({up[to] ? to : chain.size(), at_end[to] / stay});
    }
    condensed.add_state(ends);
  }
  condensed.add_state(std::vector<Transition>());
  Distribution initial = whole.initial();
  initial.push_back(0);
  std::vector<bool> failed(chain.size(), false);
  failed.push_back(true);
  return mean_time_to(condensed, initial, failed, context.deadline);
}

}  // namespace relsim::system::solver
