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
  void put_off_inspections(Index inspection, double delay);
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
  /// These two are kept only as far as the layout says.
  [[nodiscard]] std::int64_t times_out_for(Index job) const { return job_counts_[job]; }
  [[nodiscard]] int units_out_of_copies(Index group) const { return copies_out_[group]; }
  [[nodiscard]] const Structure& structure() const { return structure_; }
  [[nodiscard]] const StandbyGroups& standby_groups() const { return standby_groups_; }
  [[nodiscard]] Index slot_of(NodeId block, std::size_t position) const {
    return layout_->groups[block].first_slot + static_cast<Index>(position);
  }
  [[nodiscard]] std::uint64_t events() const { return events_; }
  [[nodiscard]] const RepairCrews& crews() const { return crews_; }
  [[nodiscard]] const Inventory& inventory() const { return inventory_; }

  struct CrewState {
    int shifts = 0;          ///< Those that are under way; 1 for a crew that has none.
    bool is_at_work = true;  ///< It is on shift, in a phase that allows work.
    /// While it has no work its shifts are not followed, and the two above are out of date.
    bool is_dormant = false;
    /// These two are kept only for a crew whose wait is measured.
    int waiting = 0;
    std::int64_t jobs = 0;
  };
  [[nodiscard]] const CrewState& crew(std::size_t id) const { return crew_states_[id]; }
  [[nodiscard]] int members_at_work(std::size_t id) const {
    return crew_states_[id].is_at_work ? crews_.busy(id) : 0;
  }

  /// Something that may begin an outage.
  struct Trigger {
    enum class Kind { reserve, shock, part, phase, failed_start };
    Kind kind;
    Index subject;
  };
  /// Those of the present instant, if the layout has them recorded.
  [[nodiscard]] std::span<const Trigger> triggers() const {
    return triggers_at_ == clock_.now ? triggers_ : std::span<const Trigger>();
  }

  enum class Status : std::uint8_t {
    sound,
    lost,
    awaits_inspection,
    awaits_spare,
    awaits_crew,
    in_repair
  };
  [[nodiscard]] Status status(Index unit) const { return units_[unit].status; }
  [[nodiscard]] bool crew_travels_to(Index unit) const {
    return units_[unit].stage == Unit::Stage::travel;
  }
  /// Returns the job for which a unit is out.
  [[nodiscard]] Index job_of(Index unit) const {
    const Index part = layout_->timers[unit].subject;
    return layout_->parts[part].direct ? JobTable::of_part(part) + (units_[unit].planned ? 1 : 0)
                                       : units_[unit].job;
  }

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
  [[nodiscard]] double until_phase_ends() const { return until_timer(layout_->phase_timer); }
  /// About how long a crew stays away from its work; 0 if it is at work.
  [[nodiscard]] double until_at_work(Index crew) const;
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
    Index job = 0;
    Status status = Status::sound;
    bool planned = false;  ///< The life ends, or ended, at `replace_at`; or it is out for service.
    enum class Stage : std::uint8_t { unstarted, travel, work } stage = Stage::work;
    std::uint8_t due = 0;  ///< The kinds of deferred work that wait, a bit for each.
  };
  /// One life of one unit, of a part that tracks them.
  struct TrackedLife {
    double length = 0;
    double left = 0;  ///< While no timer runs for it.
  };
  struct RunningLife {
    const Variates* times;
    double length, left, rate;
  };
  struct PartState {
    int sound = 0;
    bool changed = false;
    std::int64_t failures = 0;
  };

  // One instant.
  void run_instant(double tolerance);
  [[nodiscard]] bool may_tie(Index timer) const;
  void fire_in_order(double limit);
  [[nodiscard]] int rank(Index timer) const;
  void fire(Index timer);
  void fire_other(Index timer);
  void settle();
  bool settle_parts();
  bool try_starts();
  bool all_start();
  void settle_steady_parts();
  void settle_ageing();
  void rebase(double origin);
  void look_ahead(std::size_t fired);

  // The life of a plain unit.
  void start_units(std::span<const double> first_lives);
  void draw_life(Index unit, Index part);
  void set_life(Index unit, Index part, double life);
  void fail(Index unit, Index part, bool planned);
  void seek_repairer(Index unit, Index part);
  void start_work(Index unit);
  void finish_work(Index unit, Index part);
  void return_to_use(Index unit, Index part);
  void wait_for_crew(Index unit);
  void interrupt(Index unit);
  void strike(Index shock);
  void note_change(Index part);
  [[nodiscard]] double rate_of(Index unit, Index part) const;
  void update_rate(Index unit, Index part);
  [[nodiscard]] double life_left(Index unit) const;
  [[nodiscard]] std::optional<RunningLife> running_life(Index timer) const;
  [[nodiscard]] Variates& source_of(Index timer) const;
  void start_recurring(Index timer);
  [[nodiscard]] bool is_recurring(Index timer) const;
  [[nodiscard]] double age_of_recurring(Index timer) const;
  [[nodiscard]] Variates& work_of(Index unit) const;
  [[nodiscard]] double work_left(Index unit) const;
  void redraw_unit(Index unit, Stream& stream);
  [[nodiscard]] bool is_halted(Index part) const;
  void record(Trigger trigger);

  // Any job, from the unit going out to its return.
  void take_out(Index unit, Index job, Trigger::Kind trigger = Trigger::Kind::part);
  void await_inspection(Index unit, Index inspection);
  void inspect(Index inspection);
  void seek_spare(Index unit);
  void serve_supplied_units();
  void join_queue(Index unit);
  void resume_job(Index unit);
  void end_stage(Index unit);

  // Tracked lives.
  [[nodiscard]] Index timer_of(Index life, Index unit) const;
  [[nodiscard]] Index unit_of(Index life_timer) const;
  [[nodiscard]] TrackedLife& tracked(Index timer) { return tracked_[timer - layout_->units]; }
  [[nodiscard]] const TrackedLife& tracked(Index timer) const {
    return tracked_[timer - layout_->units];
  }
  [[nodiscard]] double tracked_left(Index timer, double rate) const;
  [[nodiscard]] Index known_tracked_life(Index unit) const;
  void start_tracked_lives(Index unit, Index part);
  void set_tracked_rate(Index unit, Index part, double rate);
  void end_life(Index timer);
  bool renew(Index unit, const Job& job);
  void strike_in_common(Index cause);
  void redraw_tracked_life(Index timer, Stream& stream);

  // The calendar: shifts, phases and planned work.
  void start_calendar();
  void change_shift(Index shift);
  void wake(Index crew);
  [[nodiscard]] Index next_phase() const;
  void change_phase();
  void update_crew(Index crew);
  void begin_service(Index part);
  void fall_due(Index unit, Index part, Job::Kind kind);
  void list_as_due(Index unit, Index part);
  [[nodiscard]] Index deferred_job_to_start(Index unit) const;
  bool start_deferred_work();

  const Layout* layout_;
  Clock clock_;
  std::vector<Unit> units_;
  std::vector<PartState> parts_;
  std::vector<TrackedLife> tracked_;
  std::vector<double> inspection_times_;  ///< For each, a time of it no later than the next.
  std::vector<CrewState> crew_states_;
  std::vector<bool> on_shift_;
  std::vector<double> shift_changes_;  ///< For a dormant crew: when each was to change next.
  std::vector<std::int64_t> job_counts_;
  std::vector<int> copies_out_;
  std::vector<Trigger> triggers_;
  double triggers_at_ = 0;
  /// The sampled interval of each recurring timer, counted from the end of the lives' timers.
  std::vector<double> recurring_lengths_;
  RepairCrews crews_;
  StandbyGroups standby_groups_;
  Structure structure_;
  Inventory inventory_;
  Lists uninspected_;
  Lists due_units_;  ///< The sound units with deferred work, by their crew's queue.
  Index due_count_ = 0;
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
