#include "models/system/solve/markov/first_state.hpp"

#include <numeric>

namespace relsim::system::solver {
namespace {

void add_units(const ChainLayout& layout, StateEncoding& state, NodeId node, Chance& chance) {
  const Part& part = layout.spec.parts[node];
  const std::vector<std::pair<int, double>> lives = layout.lives(node).at_age(part.age);
  std::vector<double> shares;
  shares.reserve(lives.size());
  for (const auto& [life, share] : lives) shares.push_back(share);
  std::vector<double> from_here(shares.size() + 1, 0);
  std::partial_sum(shares.rbegin(), shares.rend(), from_here.rbegin() + 1);

  const int in_use = layout.is_pooled(node) ? part.count : part.need;
  int left = in_use;
  for (std::size_t index = 0; index < lives.size() && left > 0; ++index) {
    const int units = chance.successes(
        left, {shares[index] / from_here[index], from_here[index + 1] / from_here[index]});
    state.add({Role::in_use, node}, {lives[index].first}, units);
    left -= units;
  }
  for (int unit = in_use; unit < part.count; ++unit) {
    state.append({Role::spares, node}, {lives[chance.pick(shares)].first});
  }
}

}  // namespace

StateEncoding first_state(const ChainLayout& layout, Chance& chance) {
  const Spec& spec = layout.spec;
  const Module& module = layout.module;
  StateEncoding state;
  const auto start_clock = [&](Role role, Timer timer, std::size_t owner) {
    state.add({role, owner}, {0, layout.phases(timer, owner).first(chance)});
  };
  for (const NodeId node : module.nodes) {
    if (spec.is_part(node)) add_units(layout, state, node, chance);
    if (!layout.dependence.tracks_members(node)) continue;
    for (const std::size_t member : spec.block(node).starts_in_use) {
      state.add({Role::in_use, node}, {static_cast<int>(member)});
    }
  }
  for (const std::size_t crew : module.crews) {
    if (!is_on_shift(spec.crews[crew], 0)) state.add({Role::off_shift, crew});
  }
  for (const std::size_t stock : module.stocks) {
    state.add({Role::shelf, stock}, {}, spec.stocks[stock].spares);
    if (spec.stocks[stock].demand) start_clock(Role::next_demand, Timer::demand, stock);
  }
  for (const std::size_t shock : module.shocks) start_clock(Role::next_shock, Timer::shock, shock);
  if (module.follows_phases) start_clock(Role::phase, Timer::phase, 0);
  return state;
}

}  // namespace relsim::system::solver
