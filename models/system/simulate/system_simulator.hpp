#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "models/system/simulate/inventory.hpp"
#include "models/system/simulate/repair_crews.hpp"
#include "models/system/simulate/structure.hpp"
#include "sim/events/event_prefetcher.hpp"

namespace relsim::system {

/// A system as a state machine. It is a plain value: a copy goes on from the same state.
class SystemSimulator {
 public:
  /// Both must outlive the simulator and its copies.
  SystemSimulator(const Layout& layout, Draws& draws);

  /// Returns to time 0, and deals with all that happens at that instant. It draws each unit's first
  /// life unless they are given.
  void start(std::span<const double> first_lives = {});
  /// Each of these makes something come later than it would, right after `start`.
  void put_off_life(Index unit, double delay);
  void put_off_inspections(NodeId part, double delay);
  void put_off_timer(Index timer, double delay);

  struct Stretch {
    double length;  ///< Infinite if the run was unlimited and nothing will ever happen again.
    bool complete;  ///< False if it ended early, at a change that is being watched.
  };
  /// Runs for `duration`, through the events of its last instant.
  Stretch run(double duration, const Deadline& deadline);

  /// Has `run` return after each instant at which this node changed, or after every instant.
  void watch(NodeId node) { structure_.watch(node); }
  void watch_everything() { watches_everything_ = true; }
  void trace_to(Tracer& tracer) { clock_.tracer = &tracer; }
  void stop_tracing() { clock_.tracer = nullptr; }

  [[nodiscard]] bool is_up(NodeId node) const { return structure_.is_up(node); }
  /// Whether a block is up without the help of its time reserve.
  [[nodiscard]] bool works(NodeId block) const { return structure_.works(block); }
  [[nodiscard]] int sound_units(NodeId part) const { return parts_[part].sound; }
  /// Since the start.
  [[nodiscard]] std::int64_t unit_failures(NodeId part) const { return parts_[part].failures; }
  [[nodiscard]] std::uint64_t events() const { return events_; }
  [[nodiscard]] const RepairCrews& crews() const { return crews_; }
  [[nodiscard]] const Inventory& inventory() const { return inventory_; }

  enum class Phase : std::uint8_t {
    sound,
    lost,
    awaits_inspection,
    awaits_spare,
    awaits_crew,
    in_repair
  };
  [[nodiscard]] Phase phase(Index unit) const { return units_[unit].phase; }

  /// The present rate at which a timer that ends a life, or brings a shock or a demand, would go
  /// off, given only its age. It is 0 for the other timers.
  [[nodiscard]] double hazard(Index timer) const;
  /// The same at the moment when it will go off by itself. It is infinite where no hazard accounts
  /// for that: at an atom of the law, or for an early failure that is known beforehand.
  [[nodiscard]] double final_hazard(Index timer) const;
  /// Makes such a timer go off now, and deals with all that follows at this instant.
  void force(Index timer);
  [[nodiscard]] double until_next_event() const { return clock_.calendar.next_time() - clock_.now; }
  /// The timer that goes off next, if it is such a one; else `no_index`.
  [[nodiscard]] Index next_hazardous_timer() const;
  /// Draws each life, repair, gap and delivery time in progress anew, given its age.
  void redraw(Stream& stream);
  // What follows is all that a copy may know of the times ahead.

  /// The time left of a life, a piece of work or an order, if no copy would draw it anew.
  [[nodiscard]] std::optional<double> known_time_left(Index unit) const;
  [[nodiscard]] std::optional<double> known_time_left(std::size_t stock,
                                                      const Inventory::Order& order) const;
  /// What is left of the life of a spare that ages more slowly than it would in use, if it is
  /// known.
  [[nodiscard]] std::optional<double> known_life_of_spare(Index unit) const;
  /// A life of this part is known if it is no longer than this, which is negative if none is.
  [[nodiscard]] double longest_known_life(NodeId part) const;
  /// The whole length of a unit's life or work. Only whether it is known may be read from it, and
  /// the rest if it is.
  [[nodiscard]] double whole_length(Index unit) const { return units_[unit].length; }
  /// The most that can be left of a unit's work, for one whose time left is not known.
  [[nodiscard]] double longest_time_left(Index unit) const;
  /// Each is infinite if it will not come as things stand.
  [[nodiscard]] double until_replacement(Index unit) const;
  [[nodiscard]] double until_timer(Index timer) const {
    return clock_.calendar.time_of(timer) - clock_.now;
  }
  [[nodiscard]] double until_inspection(NodeId part) const {
    return until_timer(layout_->parts[part].inspection);
  }
  [[nodiscard]] double until_refill(std::size_t stock) const {
    return until_timer(layout_->stocks[stock].refill);
  }
  /// The time until the last switch-over under way in a part or block ends; 0 if there is none.
  [[nodiscard]] double until_switched(NodeId node) const;
  [[nodiscard]] double reserve_left(NodeId block) const;
  [[nodiscard]] double age_of(const Inventory::Order& order) const;

 private:
  struct Unit {
    double length = 0;  ///< The whole length of the life or the work in hand.
    double left = 0;    ///< What remains of `length`, while no timer runs for it.
    double rate = 0;    ///< At which a sound unit ages.
    Phase phase = Phase::sound;
    bool planned = false;  ///< The life ends, or ended, at `replace_at`.
  };
  struct PartState {
    int sound = 0;
    bool changed = false;
    std::int64_t failures = 0;
    double inspection = 0;  ///< A time of inspection, no later than the next.
  };

  // One instant.
  void run_instant(double tolerance);
  [[nodiscard]] bool may_tie(Index timer) const;
  void fire_in_order(double limit);
  [[nodiscard]] int rank(Index timer) const;
  void fire(Index timer);
  void fire_other(Index timer);
  void settle();
  void settle_parts();
  void settle_steady_parts();
  void settle_ageing();
  void rebase(double origin);
  void look_ahead(std::size_t fired);

  // The life of a unit.
  void start_units(std::span<const double> first_lives);
  void draw_life(Index unit, Index part);
  void set_life(Index unit, Index part, double life);
  void fail(Index unit, Index part, bool planned);
  void begin_upkeep(Index unit, Index part);
  void await_inspection(Index unit, Index part);
  void seek_spare(Index unit, Index part);
  void seek_repairer(Index unit, Index part);
  void start_work(Index unit);
  void finish_work(Index unit, Index part);
  void serve_supplied_units();
  void strike(Index shock);
  void inspect(Index part);
  void note_change(Index part);
  [[nodiscard]] double rate_of(Index unit, Index part) const;
  void update_rate(Index unit, Index part);
  [[nodiscard]] double life_left(Index unit) const;
  [[nodiscard]] Variates& source_of(Index timer) const;
  void start_recurring(Index timer);
  [[nodiscard]] bool is_recurring(Index timer) const;
  [[nodiscard]] double age_of_recurring(Index timer) const;
  [[nodiscard]] Variates& work_of(Index unit) const;
  [[nodiscard]] double work_left(Index unit) const;
  void redraw_unit(Index unit, Stream& stream);

  const Layout* layout_;
  Clock clock_;
  std::vector<Unit> units_;
  std::vector<PartState> parts_;
  /// The sampled interval of each shock or demand timer, at [timer - units].
  std::vector<double> recurring_lengths_;
  RepairCrews crews_;
  StandbyGroups standby_groups_;
  Structure structure_;
  Inventory inventory_;
  Lists uninspected_;
  std::vector<Index> changed_parts_;
  std::vector<Index> parts_to_age_;
  std::uint64_t events_ = 0;
  std::uint64_t next_poll_ = 0;
  bool unsettled_ = false;
  bool frozen_ = false;
  bool watches_everything_ = false;
  EventPrefetcher prefetcher_;
};

}  // namespace relsim::system
