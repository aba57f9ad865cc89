#pragma once

#include <array>

#include "sim/events/calendar.hpp"
#include "sim/events/lists.hpp"

namespace relsim {

/// Names timers that will soon go off, so that a model too large for the cache can fetch their data
/// in good time. Each passes through stages a few events apart: what one stage fetches tells the
/// next where to look, and none has to wait.
class EventPrefetcher {
 public:
  /// Smaller models stay in the cache by themselves.
  static constexpr std::size_t min_timers = 3000;

  /// Call this after each event, with its slot.
  void update(const Calendar& calendar, std::size_t fired) {
    slots_[++events_ % slots_.size()] = static_cast<Index>(calendar.next_near(fired, events_ahead));
  }

  /// Stages run from 0 to 3.
  [[nodiscard]] std::size_t at_stage(Index stage) const {
    return slots_[(events_ - stage * events_per_stage) % slots_.size()];
  }

 private:
  static constexpr std::size_t events_ahead = 128;
  static constexpr Index events_per_stage = 3;

  std::array<Index, 16> slots_{};
  Index events_ = 0;
};

}  // namespace relsim
