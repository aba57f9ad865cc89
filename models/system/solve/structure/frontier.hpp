#pragma once

#include <cstddef>
#include <vector>

#include "sim/exact/explore.hpp"

namespace relsim::system {

/// All that the links decided so far mean for the rest of a network. Each vertex with links both
/// decided and undecided has a seat, and a set of such vertices is a mask of seats.
class Frontier {
 public:
  static constexpr int most_seats = 30;

  explicit Frontier(std::size_t seats) : reaches_(seats, 0) {}

  void add_source(int seat) { reached_ |= 1 << seat; }
  void add_target(int seat) { ways_to_targets_.push_back(1 << seat); }
  void fail(int seat) { failed_ |= 1 << seat; }
  /// Adds a one-way link that is up.
  void join(int from, int to);
  /// Frees the seats of vertices that have no more links, and forgets what no longer matters.
  void release(int seats);

  [[nodiscard]] bool source_is_cut_off() const { return reached_ == 0; }
  [[nodiscard]] bool targets_are_reached() const { return ways_to_targets_.empty(); }
  [[nodiscard]] bool a_target_is_cut_off() const {
    return !ways_to_targets_.empty() && ways_to_targets_.front() == 0;
  }

  void store(State& state) const;
  void load(const State& state);

 private:
  int reached_ = 0;  ///< From the source.
  int failed_ = 0;
  std::vector<int> reaches_;          ///< By seat.
  std::vector<int> ways_to_targets_;  ///< For each target not yet reached, who reaches it.
};

}  // namespace relsim::system
