#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <vector>

#include "sim/events/prefetch.hpp"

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
      : leaves_(std::bit_ceil(std::max<std::size_t>(slots, 2))),
        times_(2 * leaves_),
        winners_(2 * leaves_) {
    std::iota(winners_.begin() + static_cast<std::ptrdiff_t>(leaves_), winners_.end(), 0);
    clear();
  }

  [[nodiscard]] double next_time() const { return std::bit_cast<double>(times_[1]); }
  [[nodiscard]] std::size_t next_slot() const { return winners_[1]; }
  [[nodiscard]] double time_of(std::size_t slot) const {
    return std::bit_cast<double>(times_[leaves_ + slot]);
  }

  /// The time of the earliest timer but the next. It is cheaper than setting one.
  [[nodiscard]] double runner_up_time() const {
    auto best = std::bit_cast<std::uint64_t>(never);
    for (std::size_t position = leaves_ + next_slot(); position > 1; position /= 2) {
      best = std::min(best, times_[position ^ 1]);
    }
    return std::bit_cast<double>(best);
  }

  [[gnu::always_inline]] void set(std::size_t slot, double time) {
    std::uint64_t* const times = times_.data();
    std::uint32_t* const winners = winners_.data();
    std::size_t position = leaves_ + slot;
    auto best = std::bit_cast<std::uint64_t>(time);
    auto winner = static_cast<std::uint32_t>(slot);
    times[position] = best;
    const auto play = [&](std::uint32_t rival) __attribute__((always_inline)) {
      const std::uint64_t rival_time = times[position ^ 1];
      // A rival on the left also wins a tie.
      winner = rival_time < best + (position & 1) ? rival : winner;
      best = std::min(best, rival_time);
      position /= 2;
      times[position] = best;
      winners[position] = winner;
    };
    play(winner ^ 1);
    while (position > 1) play(winners[position ^ 1]);
  }

  [[gnu::always_inline]] void cancel(std::size_t slot) { set(slot, never); }

  void clear() {
    for (std::size_t slot = 0; slot < leaves_; ++slot) preset(slot, never);
    rebuild();
  }

  /// Sets a timer in constant time. `rebuild` must follow before the next event is asked for.
  void preset(std::size_t slot, double time) {
    times_[leaves_ + slot] = std::bit_cast<std::uint64_t>(time);
  }

  void rebuild() {
    std::uint64_t* const times = times_.data();
    for (std::size_t position = leaves_ - 1; position > 0; --position) {
      const std::size_t left = 2 * position;
      winners_[position] = winners_[left + (times[left + 1] < times[left] ? 1 : 0)];
      times[position] = std::min(times[left], times[left + 1]);
    }
  }

  /// The earliest timer in the same one of `shares` equal ranges of slots as `slot`. Asked after
  /// each event, it names nearly every event about `shares` events ahead. `shares` is a power of
  /// two, at most the slots.
  [[nodiscard]] std::size_t next_near(std::size_t slot, std::size_t shares) const {
    return winners_[((leaves_ + slot) * shares) >> std::countr_zero(leaves_)];
  }

  /// Fetches the lowest matches of a timer; the higher ones are played often enough to stay near.
  [[gnu::always_inline]] void prefetch(std::size_t slot) const {
    const std::size_t leaf = leaves_ + slot;
    relsim::prefetch(times_[leaf]);
#pragma GCC unroll 2
    for (int level = 1; level <= 2; ++level) {
      relsim::prefetch(times_[leaf >> level]);
      relsim::prefetch(winners_[leaf >> level]);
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
  // The root is at 1, and the children of p are at 2p and 2p + 1.
  std::size_t leaves_;
  std::vector<std::uint64_t> times_;
  std::vector<std::uint32_t> winners_;
};

}  // namespace relsim
