#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "models/queue/spec.hpp"

namespace relsim::queue {

/// How a station keeps its items in service.
enum class Mechanism : std::uint8_t {
  plain,          ///< A timer for each server.
  interruptible,  ///< The same, with breakdowns or preemption.
  pool,           ///< Too many servers for that: a heap, and one timer for its top.
  clock,          ///< One timer for the next tick that will find an item.
};

/// Half a line of the cache.
struct alignas(32) StationLayout {
  std::int64_t servers = 1;
  std::int64_t capacity = unlimited;
  std::uint32_t first_slot = 0;
  std::uint32_t first_line = 0;
  std::uint32_t first_breakdown = 0;  ///< The slot of its first server's next failure or repair.
  Mechanism mechanism = Mechanism::plain;
  bool ranked : 1 = false;  ///< It has a waiting line for each rank, and else one for all.
  bool lifo : 1 = false;
  bool routes = false;
  bool tallied = true;
};

struct SourceLayout {
  std::uint32_t to = 0;
  std::uint32_t batch = 1;
};

/// Where each station's timers and waiting lines are. Of timers that tie, the lowest slot goes
/// first, so the slots are in the order of the rules: departures, then failures and repairs, then
/// items passed on by stations, then the sources.
struct Layout {
  explicit Layout(const Spec& spec);

  // What each event reads of the spec is copied here, to keep a large network in the cache.
  std::vector<SourceLayout> sources;
  std::vector<StationLayout> stations;
  std::vector<std::uint32_t> station_of;  ///< For each slot before `transit_slot`.
  /// For each slot: its station, and the one at which its item most likely arrives.
  std::vector<std::array<std::uint32_t, 2>> likely_stations;
  std::size_t departure_slots = 0;
  std::size_t transit_slot = 0;  ///< There only with `ties`; else the first of the sources.
  std::size_t first_source_slot = 0;
  std::size_t slots = 0;
  std::size_t lines = 0;

  /// The clock goes back to zero when it has passed this, so that short times keep their digits.
  double epoch = 0;
  /// Two times that differ by no more are the same but for rounding. Zero if all laws are
  /// continuous.
  double rounding = 0;
  /// Whether different timers can be due at the same instant.
  bool ties = false;

  /// A time well above the rounding of the clock, and well below any that the model tells apart.
  [[nodiscard]] double resolution() const { return 0x1p-36 * epoch; }
  /// The departure slot of the server that fails and is repaired at this slot.
  [[nodiscard]] std::size_t server_slot(std::size_t breakdown_slot) const {
    const StationLayout& plan = stations[station_of[breakdown_slot]];
    return plan.first_slot + (breakdown_slot - plan.first_breakdown);
  }
  [[nodiscard]] std::size_t slot_of_source(std::size_t source) const {
    return first_source_slot + source;
  }
};

}  // namespace relsim::queue
