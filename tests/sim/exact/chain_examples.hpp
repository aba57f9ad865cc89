#pragma once

#include <functional>
#include <vector>

#include <catch2/catch.hpp>

#include "sim/exact/chain.hpp"

namespace relsim::test {

inline Chain chain_of(const std::vector<std::vector<Transition>>& rows,
                      Chain::Time time = Chain::Time::continuous) {
  Chain chain(time);
  for (const auto& row : rows) chain.add_state(row);
  return chain;
}

/// States 0 to `last`, with the rates up and down from each.
inline Chain ladder(StateIndex last, const std::function<double(StateIndex)>& up,
                    const std::function<double(StateIndex)>& down) {
  Chain chain;
  for (StateIndex state = 0; state <= last; ++state) {
    std::vector<Transition> row;
    if (state < last) row.push_back({state + 1, up(state)});
    if (state > 0) row.push_back({state - 1, down(state)});
    chain.add_state(row);
  }
  return chain;
}

inline std::vector<bool> only(StateIndex state, StateIndex size) {
  std::vector<bool> marks(size, false);
  marks[state] = true;
  return marks;
}

inline auto near(double value, double tolerance = 1e-11) {
  return Approx(value).epsilon(tolerance).scale(0);
}

}  // namespace relsim::test
