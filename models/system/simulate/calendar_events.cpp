// What goes by the calendar: shifts, phases, services, and planned work that waits for its turn.
#include <algorithm>

#include "models/system/simulate/unit_life.hpp"

namespace relsim::system {

void SystemSimulator::start_calendar() {
  const Spec& spec = layout_->spec;
  for (std::size_t id = 0; id < inspection_times_.size(); ++id)
    inspection_times_[id] = layout_->inspections[id].first;
  for (std::size_t id = 0; id < crew_states_.size(); ++id)
    crew_states_[id] = {layout_->crews[id].first_shift == layout_->crews[id].end_shift ? 1 : 0};
  for (std::size_t id = 0; id < on_shift_.size(); ++id) {
    const Layout::CrewShift& shift = layout_->shifts[id];
    const double end = shift.from + shift.length;
    const bool wraps = end > shift.every;
    on_shift_[id] = wraps || shift.from == 0;
    crew_states_[shift.crew].shifts += on_shift_[id] ? 1 : 0;
    clock_.set_after(shift.timer, wraps ? end - shift.every : on_shift_[id] ? end : shift.from);
  }
  for (CrewState& crew : crew_states_)
    crew.is_at_work = crew.shifts > 0 && (spec.phases.empty() || spec.phases.front().repairs);
  for (NodeId part = 0; part < layout_->service_timers.size(); ++part) {
    if (const auto& service = spec.parts[part].service)
      clock_.set_after(layout_->service_timers[part], service->first);
  }
  if (is_recurring(layout_->phase_timer)) start_recurring(layout_->phase_timer);
  if (!spec.phases.empty()) clock_.trace(spec.phases.front().name, "begins");
  due_units_.clear();
  due_count_ = 0;
}

void SystemSimulator::change_shift(Index shift) {
  const Layout::CrewShift& rules = layout_->shifts[shift];
  const Layout::CrewRules& crew = layout_->crews[rules.crew];
  // Most shifts of a real plant have no work, and would be most of its events.
  if (!crew.keeps_shifts && due_count_ == 0 && !crews_.has_work(rules.crew)) {
    crew_states_[rules.crew].is_dormant = true;
    for (Index id = crew.first_shift; id < crew.end_shift; ++id) {
      const double left = until_timer(layout_->shifts[id].timer);
      shift_changes_[id] = clock_.now + (left > clock_.resolution() ? left : 0);
      clock_.calendar.cancel(layout_->shifts[id].timer);
    }
    return;
  }
  const bool begins = !on_shift_[shift];
  on_shift_[shift] = begins;
  clock_.set_after(rules.timer, begins ? rules.length : rules.every - rules.length);
  crew_states_[rules.crew].shifts += begins ? 1 : -1;
  clock_.trace(layout_->spec.crews[rules.crew].name, begins ? "begins a shift" : "ends a shift");
  update_crew(rules.crew);
}

/// Brings the shifts of a dormant crew up to date, through the changes of this instant.
void SystemSimulator::wake(Index crew) {
  CrewState& state = crew_states_[crew];
  if (!std::exchange(state.is_dormant, false)) return;
  const double now = clock_.now + clock_.resolution();
  state.shifts = 0;
  for (Index id = layout_->crews[crew].first_shift; id < layout_->crews[crew].end_shift; ++id) {
    const Layout::CrewShift& shift = layout_->shifts[id];
    double next = shift_changes_[id];
    if (next <= now) next += shift.every * std::floor((now - next) / shift.every);
    while (next <= now) {
      on_shift_[id] = !on_shift_[id];
      next += on_shift_[id] ? shift.length : shift.every - shift.length;
    }
    clock_.calendar.set(shift.timer, next);
    state.shifts += on_shift_[id] ? 1 : 0;
  }
  update_crew(crew);
}

Index SystemSimulator::next_phase() const {
  return (structure_.phase() + 1) % static_cast<Index>(layout_->spec.phases.size());
}

void SystemSimulator::change_phase() {
  const Phase& ended = layout_->spec.phases[structure_.phase()];
  const Phase& begun = layout_->spec.phases[next_phase()];
  clock_.trace(begun.name, "begins");
  record({Trigger::Kind::phase, next_phase()});
  structure_.set_phase(next_phase(), standby_groups_, parts_to_age_);
  if (!begun.lasts) clock_.calendar.cancel(layout_->phase_timer);
  if (begun.load != ended.load) parts_to_age_ = layout_->parts_by_priority;
  for (Index crew = 0; crew < crew_states_.size() && begun.repairs != ended.repairs; ++crew)
    update_crew(crew);
  unsettled_ = true;
}

void SystemSimulator::update_crew(Index crew) {
  const std::vector<Phase>& phases = layout_->spec.phases;
  CrewState& state = crew_states_[crew];
  const bool works = state.shifts > 0 && (phases.empty() || phases[structure_.phase()].repairs);
  if (std::exchange(state.is_at_work, works) == works) return;
  if (works) crews_.reassign(crew);
  crews_.for_each_assigned(crew, [&](Index unit) {
    const bool is_paused = status(unit) == Status::awaits_crew;
    if (works && is_paused) resume_job(unit);
    // A job that ends with the shift is done.
    if (!works && !is_paused && until_timer(unit) > clock_.resolution()) interrupt(unit);
  });
}

double SystemSimulator::until_at_work(Index crew) const {
  if (crew_states_[crew].is_at_work || crew_states_[crew].is_dormant) return 0;
  const Layout::CrewRules& rules = layout_->crews[crew];
  if (crew_states_[crew].shifts > 0) {
    const std::optional<Law>& lasts = layout_->spec.phases[structure_.phase()].lasts;
    return lasts && !lasts->constant_value() ? lasts->mean() : until_timer(layout_->phase_timer);
  }
  double soonest = never;
  for (Index shift = rules.first_shift; shift < rules.end_shift; ++shift)
    soonest = std::min(soonest, until_timer(layout_->shifts[shift].timer));
  return soonest;
}

void SystemSimulator::begin_service(Index part) {
  const Part& rules = layout_->spec.parts[part];
  clock_.set_after(layout_->service_timers[part], rules.service->every);
  const Index first = layout_->parts[part].first_unit;
  for (Index unit = first; unit < first + static_cast<Index>(rules.count); ++unit) {
    if (status(unit) != Status::sound) continue;
    rules.defer ? fall_due(unit, part, Job::Kind::service)
                : take_out(unit, JobTable::of_part(part, Job::Kind::service));
  }
}

void SystemSimulator::fall_due(Index unit, Index part, Job::Kind kind) {
  std::uint8_t& due = units_[unit].due;
  if (due == 0) list_as_due(unit, part);
  due |= 1U << static_cast<unsigned>(kind);
  clock_.trace_slot(unit,
                    kind == Job::Kind::service ? "awaits its service" : "awaits its replacement");
  unsettled_ = true;
}

void SystemSimulator::list_as_due(Index unit, Index part) {
  due_units_.push_back(layout_->parts[part].queue, unit);
  ++due_count_;
  wake(layout_->parts[part].crew);
}

/// Returns the job that a unit with deferred work could start if its crew were free, if any.
Index SystemSimulator::deferred_job_to_start(Index unit) const {
  const Index part = layout_->timers[unit].subject;
  if (parts_[part].sound < layout_->parts[part].count) return no_index;
  for (const Job::Kind kind : {Job::Kind::replacement, Job::Kind::service}) {
    const Index stock = layout_->jobs[JobTable::of_part(part, kind)].stock;
    const bool is_due = (units_[unit].due & (1U << static_cast<unsigned>(kind))) != 0;
    if (is_due && (stock == no_index || inventory_.on_hand(stock) > 0))
      return JobTable::of_part(part, kind);
  }
  return no_index;
}

/// Returns whether any has started.
bool SystemSimulator::start_deferred_work() {
  const Index waiting = due_count_;
  for (Index crew = 0; crew < crew_states_.size(); ++crew) {
    const Layout::CrewRules& rules = layout_->crews[crew];
    const auto is_free = [&] {
      return crew_states_[crew].is_at_work && crews_.busy(crew) < rules.size;
    };
    for (Index queue = rules.first_queue; queue < rules.end_queue && is_free(); ++queue) {
      for (Index next = due_units_.front(queue); next != no_index && is_free();) {
        const Index unit = std::exchange(next, due_units_.after(next));
        const Index job = deferred_job_to_start(unit);
        if (job != no_index) take_out(unit, job);
      }
    }
  }
  return due_count_ < waiting;
}

}  // namespace relsim::system
