#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "models/system/simulate/stores.hpp"
#include "models/system/simulate/structure.hpp"
#include "models/system/simulate/workshop.hpp"
#include "sim/events/forecast.hpp"

namespace relsim::system {

/// A system as a state machine. It is a plain value: a copy goes on from the same state.
class Machine {
 public:
  /// Both must outlive the machine and its copies.
  Machine(const Layout& layout, Draws& draws);

  /// Returns to time 0, and deals with all that happens at that instant. It draws each unit's first
  /// life unless they are given.
  void start(std::span<const double> first_lives = {});
  /// Right after `start`: puts off the end of each life of a part by two random shares of `cycle`.
  void stagger(NodeId part, double cycle, Stream& stream);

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
  [[nodiscard]] int sound_units(NodeId part) const { return parts_[part].sound; }
  /// Since the start.
  [[nodiscard]] std::int64_t unit_failures(NodeId part) const { return parts_[part].failures; }
  [[nodiscard]] std::uint64_t events() const { return events_; }
  [[nodiscard]] const Workshop& workshop() const { return workshop_; }
  [[nodiscard]] const Stores& stores() const { return stores_; }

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
  /// Makes such a timer go off now, and deals with all that follows at this instant.
  void force(Index timer);
  /// The timer that goes off next, if it is such a one; else `no_index`.
  [[nodiscard]] Index next_hazardous_timer() const;
  /// Draws each life, repair, gap and delivery time in progress anew, given its age.
  void redraw(Stream& stream);
  /// What is left of a block's time reserve while the block lives on it.
  [[nodiscard]] std::optional<double> running_reserve(NodeId block) const;
  [[nodiscard]] double until_refill(std::size_t stock) const;
  [[nodiscard]] double age_of(const Stores::Order& order) const;

 private:
  struct Unit {
    double length = 0;  ///< Of the life or the work in hand.
    double left = 0;    ///< Of that, while no timer runs for it.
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
  void redraw_unit(Index unit, Stream& stream);

  const Layout* layout_;
  Clock clock_;
  std::vector<Unit> units_;
  std::vector<PartState> parts_;
  std::vector<double> recurring_lengths_;  ///< Of the gap that each timer after the units' runs.
  Workshop workshop_;
  Rosters rosters_;
  Structure structure_;
  Stores stores_;
  Lists uninspected_;
  std::vector<Index> changed_parts_;
  std::vector<Index> parts_to_age_;
  std::uint64_t events_ = 0;
  std::uint64_t next_poll_ = 0;
  bool unsettled_ = false;
  bool frozen_ = false;
  bool watches_everything_ = false;
  Forecast forecast_;
};

}  // namespace relsim::system
