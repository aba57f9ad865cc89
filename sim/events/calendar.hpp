#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace relsim {

inline constexpr double never = std::numeric_limits<double>::infinity();

/// A fixed set of timers and the earliest of them; among equal times, the lowest slot.
///
/// It is a tournament tree. Setting a timer replays its matches up to the root, always the same
/// number and with no branch on the data, which a heap cannot avoid. Times are never negative, so
/// they are compared by their bits.
class Calendar {
 public:
  explicit Calendar(std::size_t slots)
      : leaves_(std::bit_ceil(std::max<std::size_t>(slots, 1))), tree_(2 * leaves_) {
    clear();
  }

  [[nodiscard]] double next_time() const { return std::bit_cast<double>(tree_[1].time); }
  [[nodiscard]] std::size_t next_slot() const { return tree_[1].slot; }
  [[nodiscard]] double time_of(std::size_t slot) const {
    return std::bit_cast<double>(tree_[leaves_ + slot].time);
  }

  void set(std::size_t slot, double time) {
    Entry* const tree = tree_.data();
    std::size_t position = leaves_ + slot;
    auto best_time = std::bit_cast<std::uint64_t>(time);
    std::uint64_t best_slot = slot;
    tree[position].time = best_time;
    while (position > 1) {
      const Entry rival = tree[position ^ 1];
      // A rival on the left also wins a tie. The mask keeps the compiler from branching.
      const std::uint64_t rival_wins =
          -static_cast<std::uint64_t>(rival.time < best_time + (position & 1));
      best_slot ^= (best_slot ^ rival.slot) & rival_wins;
      best_time = std::min(best_time, rival.time);
      position /= 2;
      tree[position] = {best_time, best_slot};
    }
  }

  void cancel(std::size_t slot) { set(slot, never); }

  void clear() {
    for (std::size_t slot = 0; slot < leaves_; ++slot) {
      tree_[leaves_ + slot] = {std::bit_cast<std::uint64_t>(never), slot};
    }
    rebuild();
  }

  /// Sets a timer in constant time. `rebuild` must follow before the next event is asked for.
  void preset(std::size_t slot, double time) {
    tree_[leaves_ + slot].time = std::bit_cast<std::uint64_t>(time);
  }

  void rebuild() {
    for (std::size_t position = leaves_ - 1; position > 0; --position) {
      const std::size_t left = 2 * position;
      tree_[position] = tree_[left + (tree_[left + 1].time < tree_[left].time ? 1 : 0)];
    }
  }

  /// Makes `origin` the new time zero. A clock that only grew would round short times away.
  void rebase(double origin) {
    for (std::size_t slot = 0; slot < leaves_; ++slot) {
      preset(slot, std::max(0.0, time_of(slot) - origin));
    }
    rebuild();
  }

 private:
  struct Entry {
    std::uint64_t time;
    std::uint64_t slot;
  };

  std::size_t leaves_;
  std::vector<Entry> tree_;
};

}  // namespace relsim
