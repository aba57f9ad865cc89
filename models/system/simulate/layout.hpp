#pragma once

#include <cstdint>
#include <vector>

#include "models/system/spec.hpp"
#include "sim/events/lists.hpp"
#include "sim/events/rows.hpp"

namespace relsim::system {

/// A spec laid out in flat tables for the simulator, which all its copies share.
///
/// A *slot* is a unit, or a member's position in a standby block. Units come first, and a unit's
/// slot, its timer and the unit itself have one number.
struct Layout {
  explicit Layout(const Spec& system);

  struct Timer {
    enum class Kind : std::uint8_t {
      unit,
      switch_over,
      reserve,
      delivery,
      refill,
      shock,
      demand,
      inspection
    };
    Kind kind;
    Index subject;  ///< The part, slot, block, stock or shock.
  };

  struct PartRules {
    Index first_unit = 0;
    int count = 0;
    int need = 0;
    /// No unit can be told from a spare, so only their number is kept.
    bool seamless = false;
    /// Seamless, and its units always age at the rate 1.
    bool steady = false;
    /// A failed unit goes straight to repair.
    bool direct = false;
    /// Steady and direct, and its times are all continuous: no other event shares their instants.
    bool never_ties = false;
    // What each event would read of the spec, to keep a large model in the cache.
    bool has_life = false;
    bool is_replaced = false;
    Index crew = no_index;
    Index queue = no_index;  ///< Its priority's queue in that crew.
    Index inspection = no_index;
  };

  /// The slots of a part that is not seamless, or of a standby block.
  struct Group {
    Index first_slot = 0;
    Index slots = 0;
    Index need = 0;
    const Switch* switch_over = nullptr;
    Index first_timer = no_index;  ///< One for each slot, if a switch-over takes time.
  };

  struct CrewRules {
    int size;
    bool preemptive;
    Index first_queue, end_queue;  ///< The most urgent first.
  };

  struct Parent {
    Index block;
    Index slot;  ///< In a standby block.
    bool holds;  ///< It has a say in whether the member is idle.
  };

  struct StockTimers {
    Index delivery = no_index, refill = no_index, demand = no_index;
  };

  const Spec& spec;
  std::vector<Timer> timers;
  std::vector<PartRules> parts;
  std::vector<Group> groups;  ///< By node.
  std::vector<Index> node_of_slot;
  Rows<Parent> parents;
  std::vector<Index> reserve_timers;  ///< By node.
  std::vector<CrewRules> crews;
  std::vector<StockTimers> stocks;
  std::vector<Index> shock_timers;
  std::vector<std::vector<Index>> struck_parts;  ///< By shock, in the order of their units.
  std::vector<Index> parts_by_priority;
  std::vector<Index> doubtful_parts;  ///< The parts that may start down, by priority.
  Index units = 0;
  Index queues = 0;

  bool is_deterministic = true;
  /// Every part is steady, and there is no standby block.
  bool is_steady = true;
  /// Whether unrelated events can fall on one instant, so that their order needs care.
  bool has_ties = false;
  /// The clock is set back before it grows so large that the shortest times lose their digits.
  double longest_clock = 0;
  double shortest_time = 0;  ///< The least mean of any time that is not zero.

 private:
  Index add_timer(Timer::Kind kind, std::size_t subject);
  void lay_out_units();
  void lay_out_crews();
  void lay_out_blocks();
  void lay_out_other_timers();
  void survey_laws();
};

}  // namespace relsim::system
