#pragma once

#include <cstdint>
#include <vector>

#include "models/system/simulate/job_table.hpp"
#include "sim/events/rows.hpp"

namespace relsim::system {

/// A spec laid out in flat tables for the simulator, which all its copies share.
///
/// A *slot* is a unit, or a member's position in a standby block. Units come first, and a unit's
/// slot, its timer and the unit itself have one number.
struct Layout : JobTable {
  /// The simulator keeps only the records that the spec's measures read, unless it is asked for
  /// all.
  enum class Records { as_measured, all };
  explicit Layout(const Spec& system, Records records = Records::as_measured);

  struct Timer {
    enum class Kind : std::uint8_t {
      unit,
      switch_over,
      reserve,
      delivery,
      refill,
      shock,
      demand,
      inspection,
      life,
      common_cause,
      service,
      shift,
      phase
    };
    Kind kind;
    Index subject;  ///< The part, slot, block, stock or shock, or an entry of its kind's table.
  };

  struct PartRules {
    Index first_unit = 0;
    int count = 0;
    int need = 0;
    /// No unit can be told from a spare, so only their number is kept.
    bool seamless = false;
    /// Seamless, and its units always age at the rate 1.
    bool steady = false;
    /// A failed unit goes straight to repair, with no need of the job table or of any record.
    bool direct = false;
    /// Steady and direct, and its times are all continuous: no other event shares their instants.
    bool never_ties = false;
    // What each event would read of the spec, to keep a large model in the cache.
    bool has_life = false;
    bool is_replaced = false;
    bool tracks_lives = false;
    Index crew = no_index;
    Index queue = no_index;  ///< Its priority's queue in that crew.
  };

  /// The slots of a part that is not seamless, or of a standby block.
  struct Group {
    Index first_slot = 0;
    Index slots = 0;
    Index need = 0;
    const Switch* switch_over = nullptr;
    Index first_timer = no_index;  ///< One for each slot, if a switch-over takes time.
    bool switches_back = false;
  };

  struct CrewRules {
    int size;
    bool preemptive;
    Index first_queue, end_queue;  ///< The most urgent first.
    bool lists_work = false;       ///< It must find the jobs under way, to interrupt or pause them.
    const Law* travel = nullptr;
    Index first_shift = 0, end_shift = 0;
    bool keeps_shifts = false;  ///< Its time on shift is measured, also while it has no work.
  };

  struct CrewShift : Shift {
    Index crew;
    Index timer;
  };

  /// A block whose `load` or `while_down` bears on a part.
  struct Governor {
    Index block;
    std::vector<double> load;  ///< By the number of members that are down.
    bool stops;
  };

  struct Parent {
    Index block;
    Index slot;      ///< In a standby block.
    bool holds;      ///< It has a say in whether the member is idle.
    bool is_loaded;  ///< The block has a `load`.
  };

  struct StockTimers {
    Index delivery = no_index, refill = no_index, demand = no_index;
  };

  /// Returns the part of a unit's slot, or the member in a block's.
  [[nodiscard]] NodeId occupant_of(Index slot) const {
    const Index node = node_of_slot[slot];
    return slot < units ? node : spec.block(node).members[slot - groups[node].first_slot];
  }

  const Spec& spec;
  std::vector<Timer> timers;
  std::vector<PartRules> parts;
  std::vector<Group> groups;  ///< By node.
  std::vector<Index> node_of_slot;
  Rows<Parent> parents;
  std::vector<Index> reserve_timers;  ///< By node.
  /// Work that has no crew but may have to wait belongs to a last one, of unlimited size.
  std::vector<CrewRules> crews;
  std::vector<CrewShift> shifts;
  std::vector<StockTimers> stocks;
  std::vector<Index> shock_timers;    ///< Those of the common causes follow those of the shocks.
  std::vector<Index> service_timers;  ///< By part; empty if there are none.
  Index phase_timer = no_index;
  /// By slot, if any block is exclusive: the slots of the same member in all such blocks, by rank.
  Rows<Index> rival_slots;
  /// By slot, if any unit can fail to start: whether one in that slot can.
  std::vector<bool> may_not_start;
  Rows<Governor> governors;  ///< By part.
  Rows<Index> governed;      ///< By node, its parts if it is a governor.
  /// By node, if there is any: the group in which its state is counted. The groups are the copies,
  /// and after them the system alone.
  std::vector<Index> census_of;
  std::vector<std::vector<Index>> struck_parts;  ///< By shock, in the order of their units.
  std::vector<Index> parts_by_priority;
  std::vector<Index> doubtful_parts;  ///< The parts that may start down, by priority.
  Index units = 0;
  Index queues = 0;
  Index end_of_life_timers = 0;  ///< The timers of tracked lives lie between `units` and this.

  bool counts_jobs = false;
  bool records_triggers = false;
  bool has_exclusive_blocks = false;
  bool defers_work = false;

  bool is_deterministic = true;
  /// Every part is steady, and there is no standby block and no deferred work.
  bool is_steady = true;
  /// Whether unrelated events can fall on one instant, so that their order needs care.
  bool has_ties = false;
  /// The clock is set back before it grows so large that the shortest times lose their digits.
  double longest_clock = 0;
  double shortest_time = 0;  ///< The least mean of any time that is not zero.

 private:
  Index add_timer(Timer::Kind kind, std::size_t subject);
  void lay_out_units();
  void lay_out_lives();
  void lay_out_crews();
  void lay_out_governors();
  void lay_out_standby_slots();
  void choose_records(Records records);
  void choose_short_cuts();
  void lay_out_blocks();
  void lay_out_other_timers();
  void survey_laws();
};

}  // namespace relsim::system
