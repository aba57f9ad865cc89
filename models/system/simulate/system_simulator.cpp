// The simulator's clock: the order of events within an instant, and what is settled after them.
#include "models/system/simulate/system_simulator.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "models/system/simulate/unit_life.hpp"

namespace relsim::system {
namespace {

using TimerKind = Layout::Timer::Kind;

/// Times this close, relative to the clock, differ only by rounding.
constexpr double tie_tolerance = 0x1p-46;
/// The end of a run has been through more roundings than an event has.
constexpr double end_tolerance = 0x1p-42;
constexpr std::uint64_t events_between_polls = 1024;
constexpr std::uint64_t max_events_at_one_instant = 100'000'000;

/// The order of events at one instant. A crew leaves before it could start a job that it would
/// have to pause at once.
enum Rank { crew_leaves, crew_comes, completion, failure, planned_work, last_rank };

Lists lists_if(bool are_needed, std::size_t items, std::size_t lists) {
  return are_needed ? Lists(items, lists) : Lists(0, 0);
}

}  // namespace

SystemSimulator::SystemSimulator(const Layout& layout, Draws& draws)
    : layout_(&layout),
      clock_{&layout, &draws, Calendar(layout.timers.size())},
      units_(layout.units),
      parts_(layout.parts.size()),
      tracked_(layout.end_of_life_timers - layout.units),
      inspection_times_(layout.inspections.size()),
      crew_states_(layout.crews.size()),
      on_shift_(layout.shifts.size()),
      shift_changes_(layout.shifts.size()),
      job_counts_(layout.counts_jobs ? layout.jobs.size() : 0),
      copies_out_(layout.spec.copies.size()),
      recurring_lengths_(layout.timers.size() - layout.end_of_life_timers),
      crews_(layout),
      standby_groups_(layout),
      structure_(layout, standby_groups_),
      inventory_(layout),
      uninspected_(lists_if(!layout.inspections.empty(), layout.units, layout.inspections.size())),
      due_units_(lists_if(layout.defers_work, layout.units, layout.queues)) {}

void SystemSimulator::start(std::span<const double> first_lives) {
  clock_.now = clock_.origin = 0;
  events_ = 0;
  next_poll_ = events_between_polls;
  frozen_ = false;
  changed_parts_.clear();
  parts_to_age_.clear();
  crews_.restart();
  standby_groups_.restart();
  structure_.restart();
  uninspected_.clear();
  triggers_.clear();
  std::ranges::fill(job_counts_, 0);
  std::ranges::fill(copies_out_, 0);
  start_units(first_lives);
  start_calendar();
  inventory_.restart(clock_);
  for (const Index timer : layout_->shock_timers) start_recurring(timer);
  for (const Layout::StockTimers& stock : layout_->stocks) {
    if (stock.demand != no_index) start_recurring(stock.demand);
  }

  for (const Index id : layout_->doubtful_parts) {
    const Part& part = layout_->spec.parts[id];
    const Index first = layout_->parts[id].first_unit;
    for (Index unit = first; unit < first + static_cast<Index>(part.count); ++unit) {
      if (part.starts_down || clock_.draws->choices().happens(part.unsound_chance()))
        fail(unit, id, false);
    }
    parts_[id].failures = 0;
  }
  if (unsettled_ || clock_.calendar.next_time() == 0) run_instant(0);
  structure_.take_census();
  structure_.forget_failures();
}

/// Fetches the data of coming events in a large system. It changes no result.
[[gnu::noinline]] void SystemSimulator::look_ahead(std::size_t fired) {
  prefetcher_.update(clock_.calendar, fired);
  const auto unit_at = [this](Index stage) {
    return std::min<std::size_t>(prefetcher_.at_stage(stage), layout_->units - 1);
  };
  clock_.calendar.prefetch(unit_at(0));
  prefetch(units_[unit_at(0)]);
  prefetch(layout_->timers[unit_at(0)]);

  const std::size_t far = layout_->timers[unit_at(1)].subject;
  prefetch(layout_->parts[far]);
  prefetch(parts_[far]);
  structure_.prefetch(far);
  layout_->parents.prefetch_start(far);

  const std::size_t near = layout_->timers[unit_at(2)].subject;
  __builtin_prefetch(layout_->parents[near].data());

  const std::size_t imminent = layout_->timers[unit_at(3)].subject;
  const auto parents = layout_->parents[imminent];
  if (!parents.empty()) structure_.prefetch(parents.front().block);

  const Pools& pools = clock_.draws->pools();
#pragma GCC unroll 2
  for (std::size_t law = 0; law < 2; ++law) {
    pools.prefetch_tap(2 * far + law);
    pools.prefetch_pool(2 * near + law);
    pools.prefetch_law(2 * imminent + law);
  }
}

SystemSimulator::Stretch SystemSimulator::run(double duration, const Deadline& deadline) {
  double began = clock_.now;
  double until = clock_.now + duration;
  const double slack = layout_->has_ties ? end_tolerance * (clock_.origin + until) : 0;
  double last = std::min(until + slack, std::numeric_limits<double>::max());
  const double tolerance = layout_->has_ties ? tie_tolerance : 0;
  const bool looks_ahead = layout_->parts.size() >= EventPrefetcher::min_timers;
  structure_.watched_changed = false;
  for (double next = clock_.calendar.next_time(); next <= last;
       next = clock_.calendar.next_time()) {
    clock_.now = next;
    if (next > layout_->longest_clock) [[unlikely]] {
      rebase(next);
      began -= next;
      until -= next;
      last -= next;
    }
    const std::size_t timer = clock_.calendar.next_slot();
    run_instant(tolerance * next);
    if (looks_ahead) look_ahead(timer);
    if (events_ >= next_poll_) [[unlikely]] {
      next_poll_ = events_ + events_between_polls;
      deadline.check();
    }
    if (structure_.watched_changed || watches_everything_) {
      structure_.take_census();
      return {clock_.now - began, false};
    }
  }
  if (until < never) clock_.now = std::max(clock_.now, until);
  return {until - began, true};
}

void SystemSimulator::force(Index timer) {
  if (timer < layout_->units) units_[timer].planned = false;
  fire(timer);
  run_instant(layout_->has_ties ? tie_tolerance * clock_.now : 0);
  structure_.take_census();
}

inline bool SystemSimulator::may_tie(Index timer) const {
  return timer >= layout_->units || !layout_->parts[layout_->timers[timer].subject].never_ties;
}

[[gnu::always_inline]] inline void SystemSimulator::run_instant(double tolerance) {
  const double limit = clock_.now + tolerance;
  const std::uint64_t too_many = events_ + max_events_at_one_instant;
  do {
    while (clock_.calendar.next_time() <= limit && events_ < too_many) {
      const auto timer = static_cast<Index>(clock_.calendar.next_slot());
      layout_->has_ties&& may_tie(timer) ? fire_in_order(limit) : fire(timer);
    }
    if (events_ >= too_many) [[unlikely]] {
      throw InputError(layout_->spec.measures.front().place,
                       "time does not advance: events follow one another with no time between; "
                       "make the shortest lives or gaps longer");
    }
    if (unsettled_) settle();
  } while (clock_.calendar.next_time() <= limit || unsettled_);
}

/// Due timers are parked just beyond the instant, one step further for each rank. The calendar then
/// yields them by rank, and any timer that falls due meanwhile comes up first to be parked too.
/// One that is due alone needs no parking.
void SystemSimulator::fire_in_order(double limit) {
  const auto parked = [limit](int place) {
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(limit) + 1 + place);
  };
  Calendar& calendar = clock_.calendar;
  const std::uint64_t too_many = events_ + max_events_at_one_instant;
  while (calendar.next_time() <= parked(last_rank) && events_ < too_many) {
    const auto timer = static_cast<Index>(calendar.next_slot());
    if (calendar.next_time() <= limit && calendar.runner_up_time() <= parked(last_rank)) {
      calendar.set(timer, parked(rank(timer)));
    } else {
      fire(timer);
    }
  }
}

int SystemSimulator::rank(Index timer) const {
  const auto [kind, subject] = layout_->timers[timer];
  switch (kind) {
    case TimerKind::unit:
      return units_[timer].status == Status::sound ? failure : completion;
    case TimerKind::life:
      return layout_->jobs[layout_->lives[subject].job].kind == Job::Kind::repair ? failure
                                                                                  : planned_work;
    case TimerKind::shock:
    case TimerKind::common_cause:
    case TimerKind::demand:
      return failure;
    case TimerKind::service:
      return planned_work;
    case TimerKind::inspection:
      return last_rank;
    case TimerKind::shift:
      return on_shift_[subject] ? crew_leaves : crew_comes;
    case TimerKind::phase:
      return layout_->spec.phases[next_phase()].repairs ? crew_comes : crew_leaves;
    default:
      return completion;
  }
}

[[gnu::always_inline]] inline void SystemSimulator::fire(Index timer) {
  ++events_;
  if (timer >= layout_->units) {
    fire_other(timer);
  } else if (units_[timer].status == Status::sound) {
    fail(timer, layout_->timers[timer].subject, units_[timer].planned);
  } else {
    finish_work(timer, layout_->timers[timer].subject);
  }
}

void SystemSimulator::fire_other(Index timer) {
  const auto [kind, subject] = layout_->timers[timer];
  if (kind == TimerKind::life) return end_life(timer);
  if (kind == TimerKind::phase) change_phase();
  if (is_recurring(timer)) start_recurring(timer);
  switch (kind) {
    case TimerKind::switch_over: {
      standby_groups_.end_switch_over(subject, clock_);
      const Index node = layout_->node_of_slot[subject];
      layout_->spec.is_part(node) ? note_change(node) : structure_.touch(node);
      unsettled_ = true;
      break;
    }
    case TimerKind::reserve:
      structure_.spend_reserve(subject, clock_);
      record({Trigger::Kind::reserve, subject});
      unsettled_ = true;
      break;
    case TimerKind::delivery:
      inventory_.deliver(subject, clock_);
      break;
    case TimerKind::refill:
      inventory_.refill(subject, clock_);
      break;
    case TimerKind::demand:
      inventory_.demand_from_outside(subject, clock_);
      break;
    case TimerKind::shock:
      strike(subject);
      break;
    case TimerKind::inspection:
      inspect(subject);
      break;
    case TimerKind::common_cause:
      strike_in_common(subject);
      break;
    case TimerKind::service:
      begin_service(subject);
      break;
    case TimerKind::shift:
      change_shift(subject);
      break;
    default:
      break;
  }
  serve_supplied_units();
  unsettled_ |= due_count_ > 0;
}

/// It leaves off where a unit goes out, so that work which takes no time comes first.
void SystemSimulator::settle() {
  unsettled_ = false;
  if (layout_->is_steady) {
    settle_steady_parts();
    structure_.propagate(standby_groups_, clock_);
    return;
  }
  if ((due_count_ > 0 && start_deferred_work()) || !try_starts() || !settle_parts()) return;
  while (!structure_.propagate(standby_groups_, clock_)) {
    if (!try_starts()) return;
  }
  settle_ageing();
}

inline void SystemSimulator::settle_steady_parts() {
  for (const Index id : changed_parts_) {
    parts_[id].changed = false;
    structure_.set_up(id, parts_[id].sound >= layout_->parts[id].need, clock_);
  }
  changed_parts_.clear();
}

/// Returns false if a unit has failed to start.
bool SystemSimulator::settle_parts() {
  // A switch that fails at this very instant is down already, so parts that use one come second.
  for (const bool uses_switch_part : {false, true}) {
    for (const Index id : changed_parts_) {
      const Layout::PartRules& rules = layout_->parts[id];
      if (uses_switch_part != (!rules.seamless && layout_->groups[id].switch_over->part)) continue;
      parts_[id].changed = false;
      if (!rules.seamless) {
        standby_groups_.switch_over(id, structure_.is_idle(id), structure_.switch_is_up(id),
                                    clock_);
        if (!try_starts()) return false;
      }
      const bool up = rules.seamless ? parts_[id].sound >= rules.need : standby_groups_.is_full(id);
      structure_.set_up(id, up, clock_);
      if (!rules.steady && layout_->spec.parts[id].load.size() > 1) parts_to_age_.push_back(id);
    }
  }
  changed_parts_.clear();
  return true;
}

void SystemSimulator::settle_ageing() {
  const Spec& spec = layout_->spec;
  for (const Index slot : standby_groups_.moved) {
    if (slot < layout_->units) continue;
    structure_.update_idleness(layout_->occupant_of(slot), standby_groups_, parts_to_age_);
  }
  for (const Index block : structure_.changed_governors) {
    const std::span<const Index> governed = layout_->governed[block];
    parts_to_age_.insert(parts_to_age_.end(), governed.begin(), governed.end());
  }
  structure_.changed_governors.clear();
  if (spec.stops_while_down && frozen_ == structure_.is_up(*spec.system)) {
    frozen_ = !frozen_;
    parts_to_age_ = layout_->parts_by_priority;
  }
  for (const Index slot : standby_groups_.moved) {
    if (slot < layout_->units) update_rate(slot, layout_->node_of_slot[slot]);
  }
  for (const Index id : parts_to_age_) {
    const Layout::PartRules& rules = layout_->parts[id];
    for (int i = 0; i < rules.count && !rules.steady; ++i) update_rate(rules.first_unit + i, id);
  }
  standby_groups_.moved.clear();
  parts_to_age_.clear();
}

void SystemSimulator::rebase(double origin) {
  for (std::size_t id = 0; id < inspection_times_.size(); ++id) {
    const double behind = origin - inspection_times_[id];
    inspection_times_[id] =
        behind > 0 ? -std::fmod(behind, layout_->inspections[id].every) : -behind;
  }
  for (std::size_t id = 0; id < shift_changes_.size(); ++id) {
    const double behind = origin - shift_changes_[id];
    shift_changes_[id] = behind > 0 ? -std::fmod(behind, layout_->shifts[id].every) : -behind;
  }
  triggers_.clear();
  clock_.calendar.rebase(origin);
  inventory_.rebase(origin);
  clock_.origin += origin;
  clock_.now -= origin;
}

}  // namespace relsim::system
