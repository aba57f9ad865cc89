#include "models/markov/simulate/rare/nearness.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>

#include "sim/events/calendar.hpp"

namespace relsim::markov {
namespace {

/// Dijkstra's method, backwards from the goal. The end of the mission competes with every step.
std::vector<double> distances_to(const Chain& chain, const StateSet& goal, double mission) {
  using Entry = std::pair<double, StateIndex>;
  const Chain ways_in = chain.reversed();
  std::vector<double> distances(chain.size(), never);
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  for (StateIndex state = 0; state < chain.size(); ++state) {
    if (goal[state]) open.emplace(0, state);
  }
  while (!open.empty()) {
    const auto [distance, state] = open.top();
    open.pop();
    if (distances[state] < never) continue;
    distances[state] = distance;
    for (const Transition& way : ways_in.from(state)) {
      const double chance = way.rate / (chain.exit_rate(way.to) + 1 / mission);
      open.emplace(distance - std::log2(chance), way.to);
    }
  }
  return distances;
}

}  // namespace

Nearness::Nearness(const Chain& chain, const StateSet& goal, const StateSet& possible,
                   double mission)
    : distances(distances_to(chain, goal, mission)), levels(chain.size()) {
  constexpr double most_levels = 4000;
  double farthest = 0;
  for (StateIndex state = 0; state < chain.size(); ++state) {
    if (possible[state] && distances[state] < never)
      farthest = std::max(farthest, distances[state]);
  }
  const double step = std::max(1.0, farthest / most_levels);
  top = 1 + static_cast<int>(farthest / step);
  for (StateIndex state = 0; state < chain.size(); ++state) {
    levels[state] =
        goal[state] ? top : static_cast<int>(std::max(0.0, farthest - distances[state]) / step);
  }
}

}  // namespace relsim::markov
