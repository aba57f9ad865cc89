#include "sim/exact/balance/balance.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "sim/exact/balance/elimination.hpp"
#include "sim/exact/balance/iteration.hpp"
#include "sim/exact/solution.hpp"

namespace relsim {
namespace {

// Work is counted in steps of about a nanosecond.
constexpr double slight_work = 2e8;
constexpr double max_elimination_work = 1.5e10;
constexpr double max_iteration_work = 3e10;

/// The most states at one distance from the first. Elimination tends to link them all.
std::size_t breadth(const Chain& chain) {
  std::vector<bool> seen(chain.size(), false);
  seen[0] = true;
  std::size_t widest = 0;
  for (std::vector<StateIndex> layer{0}; !layer.empty();) {
    widest = std::max(widest, layer.size());
    std::vector<StateIndex> next;
    for (const StateIndex state : layer) {
      for (const Transition& transition : chain.from(state)) {
        if (!seen[transition.to]) next.push_back(transition.to);
        seen[transition.to] = true;
      }
    }
    layer = std::move(next);
  }
  return widest;
}

}  // namespace

std::vector<ExtendedRange> balance(const Chain& chain, const Deadline& deadline) {
  if (chain.size() == 1) return {ExtendedRange(1)};
  // For a broad chain even the search for an order of elimination is slow, and seldom of use.
  const bool broad = breadth(chain) > 4000;
  if (broad) {
    if (auto weights = iterate_to_balance(chain, max_iteration_work, deadline)) return *weights;
  }
  const auto elimination = Elimination::plan(chain, max_elimination_work, deadline);
  if (!broad && (!elimination || elimination->work() > slight_work)) {
    const double allowed = elimination ? elimination->work() / 2 : max_iteration_work;
    if (auto weights = iterate_to_balance(chain, allowed, deadline)) return *weights;
  }
  if (elimination) return elimination->solve(chain, deadline);
  throw NoExact(fmt::format(
      "the {} states of the Markov chain are too entangled to eliminate, and iteration does not "
      "settle to ten digits",
      chain.size()));
}

}  // namespace relsim
