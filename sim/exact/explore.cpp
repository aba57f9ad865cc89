#include "sim/exact/explore.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/core.h>

#include "sim/exact/solution.hpp"

namespace relsim {
namespace {

constexpr StateIndex vacant = std::numeric_limits<StateIndex>::max();
constexpr unsigned more_follows = 0x80;

/// Seven bits a byte, with the sign in the lowest bit.
void encode(const State& state, std::string& code) {
  constexpr std::size_t longest_value = 5;
  code.resize(state.size() * longest_value);
  char* next = code.data();
  for (const int value : state) {
    unsigned bits = (static_cast<unsigned>(value) << 1) ^ (value < 0 ? ~0U : 0U);
    for (; bits >= more_follows; bits >>= 7) *next++ = static_cast<char>(bits | more_follows);
    *next++ = static_cast<char>(bits);
  }
  code.resize(static_cast<std::size_t>(next - code.data()));
}

void check_limits(const ExploredChain& explored, const ExploreLimits& limits) {
  if (explored.states.size() > limits.states) {
    throw NoExact(fmt::format("the Markov chain has more than {} states", limits.states));
  }
  if (explored.states.bytes() + explored.chain.transitions() * sizeof(Transition) > limits.bytes) {
    throw NoExact(fmt::format("the Markov chain takes more than {} MiB", limits.bytes >> 20));
  }
}

}  // namespace

StateIndex StateTable::add(const State& state) {
  if (2 * std::size_t{size()} >= slots_.size()) grow();
  encode(state, scratch_);
  StateIndex& slot = slot_for(scratch_);
  if (slot == vacant) {
    slot = size();
    codes_ += scratch_;
    starts_.push_back(codes_.size());
  }
  return slot;
}

State StateTable::operator[](StateIndex index) const {
  const std::string_view code = code_of(index);
  State state;
  state.reserve(code.size());
  unsigned bits = 0;
  unsigned shift = 0;
  for (const char letter : code) {
    const unsigned byte = static_cast<unsigned char>(letter);
    bits |= (byte & ~more_follows) << shift;
    shift += 7;
    if (byte >= more_follows) continue;
    state.push_back(static_cast<int>((bits >> 1) ^ (0U - (bits & 1))));
    bits = shift = 0;
  }
  return state;
}

std::string_view StateTable::code_of(StateIndex index) const {
  return {codes_.data() + starts_[index], starts_[index + 1] - starts_[index]};
}

StateIndex& StateTable::slot_for(std::string_view code) {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = std::hash<std::string_view>()(code) & mask;
  while (slots_[slot] != vacant && code_of(slots_[slot]) != code) slot = (slot + 1) & mask;
  return slots_[slot];
}

void StateTable::grow() {
  slots_.assign(std::max<std::size_t>(16, 2 * slots_.size()), vacant);
  for (StateIndex index = 0; index < size(); ++index) slot_for(code_of(index)) = index;
}

ExploredChain explore(const std::vector<WeightedState>& initial, const Successors& successors,
                      const Deadline& deadline, ExploreLimits limits, Chain::Time time) {
  ExploredChain explored{Chain(time)};
  for (const auto& [state, probability] : initial) {
    if (probability == 0) continue;
    const StateIndex index = explored.states.add(state);
    explored.initial.resize(explored.states.size(), 0);
    explored.initial[index] += probability;
  }
  std::vector<Transition> transitions;
  const AddTransition add = [&](const State& to, double rate) {
    if (rate == 0) return;
    if (!std::isfinite(rate)) throw NoExact("a rate of the Markov chain is beyond 1e308");
    transitions.push_back({explored.states.add(to), rate});
    check_limits(explored, limits);
  };
  for (StateIndex next = 0; next < explored.states.size(); ++next) {
    if (next % 64 == 0) deadline.check();
    transitions.clear();
    successors(explored.states[next], add);
    explored.chain.add_state(transitions);
  }
  explored.initial.resize(explored.states.size(), 0);
  return explored;
}

}  // namespace relsim
