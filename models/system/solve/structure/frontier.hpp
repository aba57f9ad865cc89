#pragma once

#include <cstddef>
#include <vector>

#include "sim/exact/explore.hpp"

namespace relsim::system {

/// All that the links decided so far mean for the rest of a network. Each vertex with links both
/// decided and undecided has a slot, and a set of such vertices is a mask of slots.
class Frontier {
 public:
  static constexpr int max_slots = 30;

  explicit Frontier(std::size_t slots) : reaches_(slots, 0) {}

  void add_source(int slot) { reached_ |= 1 << slot; }
  void add_target(int slot) { ways_to_targets_.push_back(1 << slot); }
  void fail(int slot) { failed_ |= 1 << slot; }
  /// Adds a one-way link that is up.
  void join(int from, int to);
  /// Frees the slots of vertices that have no more links, and forgets what no longer matters.
  void release(int slots);

  [[nodiscard]] bool source_is_cut_off() const { return reached_ == 0; }
  [[nodiscard]] bool targets_are_reached() const { return ways_to_targets_.empty(); }
  [[nodiscard]] bool a_target_is_cut_off() const {
    return !ways_to_targets_.empty() && ways_to_targets_.front() == 0;
  }

  void store(State& state) const;
  void load(const State& state);

 private:
  int reached_ = 0;  ///< These are reached from the source.
  int failed_ = 0;
  std::vector<int> reaches_;          ///< Each slot has an entry.
  std::vector<int> ways_to_targets_;  ///< For each target not yet reached, who reaches it.
};

}  // namespace relsim::system
