#pragma once

#include <array>
#include <cmath>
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
  shared,         ///< A heap by the service attained, and one timer for its top.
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

/// What a network that follows its items reads of a station, beside its `StationLayout`.
struct StationRules {
  std::int64_t places = unlimited;
  double byte_limit = HUGE_VAL;
  double bandwidth = 0;  ///< 0 if it has none.
  std::uint32_t phase_slot = 0;
  std::uint32_t patience_slot = 0;
  bool is_scheduled = false;
  bool is_impatient = false;
  bool serves_by_source = false;
  bool preempts = false;
  bool blocks = false;
  bool pushes_out = false;
};

/// Where each station's timers and waiting lines are. Of timers that tie, the lowest slot goes
/// first, so the slots are in the order of the rules: departures, failures and repairs, changes
/// of a station's phase, blocked items that go on, ends of patience, items passed on by stations,
/// and then the sources.
struct Layout {
  explicit Layout(const Spec& spec, bool follows = false);

  /// Whether each item has a record, and each of a `count` of sources a timer.
  bool follows_items = false;
  // What each event reads of the spec is copied here, to keep a large network in the cache.
  std::vector<SourceLayout> sources;
  std::vector<StationLayout> stations;
  std::vector<StationRules> rules;           ///< Only where it follows items.
  std::vector<std::uint32_t> first_emitter;  ///< Likewise; by source, and then their total.
  std::vector<std::uint32_t> station_of;     ///< For each slot before `transit_slot`.
  /// For each slot: its station, and the one at which its item most likely arrives.
  std::vector<std::array<std::uint32_t, 2>> likely_stations;
  std::size_t departure_slots = 0;
  std::size_t first_phase_slot = 0;  ///< It ends the slots of the breakdowns.
  std::size_t unblock_slot = 0;      ///< There only if a station blocks; else as the next.
  std::size_t first_patience_slot = 0;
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
    return first_source_slot + (follows_items ? first_emitter[source] : source);
  }
  /// Whether a departure slot's timer is that of one job, and not of a heap or a clock.
  [[nodiscard]] bool holds_job(std::size_t slot) const {
    const Mechanism mechanism = stations[station_of[slot]].mechanism;
    return mechanism == Mechanism::plain || mechanism == Mechanism::interruptible;
  }
};

}  // namespace relsim::queue
