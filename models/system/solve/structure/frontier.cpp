#include "models/system/solve/structure/frontier.hpp"

#include <algorithm>

namespace relsim::system {

void Frontier::join(int from, int to) {
  const int tail = 1 << from;
  const int head = 1 << to;
  if ((failed_ & (tail | head)) != 0) return;
  const int beyond = head | reaches_[static_cast<std::size_t>(to)];
  if ((reached_ & tail) != 0) {
    reached_ |= beyond;
    return;
  }
  int before = 0;
  for (std::size_t slot = 0; slot < reaches_.size(); ++slot) {
    if (((reaches_[slot] | 1 << slot) & tail) == 0) continue;
    before |= 1 << slot;
    reaches_[slot] |= beyond;
  }
  for (int& ways : ways_to_targets_) {
    if ((ways & head) != 0) ways |= before;
  }
}

void Frontier::release(int slots) {
  const int settled = reached_ | slots;
  for (std::size_t slot = 0; slot < reaches_.size(); ++slot) {
    const int self = 1 << slot;
    reaches_[slot] &= (settled & self) != 0 ? 0 : ~(settled | self);
  }
  std::erase_if(ways_to_targets_, [&](int ways) { return (ways & reached_) != 0; });
  for (int& ways : ways_to_targets_) ways &= ~slots;
  reached_ &= ~slots;
  failed_ &= ~slots;

  // A target is sure to be reached along with one that has only some of its ways.
  std::sort(ways_to_targets_.begin(), ways_to_targets_.end());
  auto kept = ways_to_targets_.begin();
  for (const int ways : ways_to_targets_) {
    const auto is_subset = [ways](int fewer) { return (fewer & ~ways) == 0; };
    if (std::none_of(ways_to_targets_.begin(), kept, is_subset)) *kept++ = ways;
  }
  ways_to_targets_.erase(kept, ways_to_targets_.end());
}

void Frontier::store(State& state) const {
  state.assign({reached_, failed_});
  state.insert(state.end(), reaches_.begin(), reaches_.end());
  state.insert(state.end(), ways_to_targets_.begin(), ways_to_targets_.end());
}

void Frontier::load(const State& state) {
  reached_ = state[0];
  failed_ = state[1];
  const auto rest = state.begin() + 2 + std::ssize(reaches_);
  reaches_.assign(state.begin() + 2, rest);
  ways_to_targets_.assign(rest, state.end());
}

}  // namespace relsim::system
