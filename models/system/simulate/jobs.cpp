// A unit's way from going out to coming back: inspection, spare, crew, travel and work.
#include <algorithm>
#include <cmath>

#include "models/system/simulate/unit_life.hpp"

namespace relsim::system {
namespace {

const char* event_of(const Job& job, SystemSimulator::Trigger::Kind trigger) {
  if (trigger == SystemSimulator::Trigger::Kind::failed_start) return "fails to start";
  return job.kind == Job::Kind::repair        ? "fails"
         : job.kind == Job::Kind::replacement ? "is due for replacement"
                                              : "goes out for service";
}

}  // namespace

void SystemSimulator::record(Trigger trigger) {
  if (!layout_->records_triggers) return;
  if (std::exchange(triggers_at_, clock_.now) != clock_.now) triggers_.clear();
  triggers_.push_back(trigger);
}

void SystemSimulator::take_out(Index unit, Index job, Trigger::Kind trigger) {
  const Job& rules = layout_->jobs[job];
  const Index part = rules.part;
  const Layout::PartRules& part_rules = layout_->parts[part];
  Unit& state = units_[unit];
  if (part_rules.tracks_lives) set_tracked_rate(unit, part, 0);
  state.job = job;
  state.planned = rules.kind != Job::Kind::repair;
  if (state.due != 0) {
    due_units_.remove(unit);
    --due_count_;
    state.due = state.planned ? state.due & ~(1U << static_cast<unsigned>(rules.kind)) : 0;
  }
  parts_[part].failures += state.planned ? 0 : 1;
  --parts_[part].sound;
  if (layout_->counts_jobs) ++job_counts_[job];
  if (!copies_out_.empty() && layout_->census_of[part] < copies_out_.size())
    ++copies_out_[layout_->census_of[part]];
  record({trigger, part});
  if (clock_.tracer != nullptr) {
    const bool is_of_mode = job >= JobTable::of_part(parts_.size());
    clock_.trace_slot(
        unit, event_of(rules, trigger),
        is_of_mode ? layout_->spec.parts[part].modes[job - layout_->of_mode(part, 0)].name : "");
  }
  if (!part_rules.seamless) standby_groups_.leave(unit, clock_);
  if (!part_rules.steady || parts_[part].sound == part_rules.need - 1) note_change(part);

  if (rules.work != nullptr && rules.inspection == no_index && rules.stock == no_index)
    return join_queue(unit);
  clock_.calendar.cancel(unit);
  if (rules.work == nullptr) {
    state.status = Status::lost;
  } else if (rules.inspection != no_index) {
    await_inspection(unit, rules.inspection);
  } else {
    seek_spare(unit);
  }
}

// An inspection that would find nothing is not scheduled at all.
void SystemSimulator::await_inspection(Index unit, Index inspection) {
  constexpr double rounding = 0x1p-45;
  units_[unit].status = Status::awaits_inspection;
  if (uninspected_.is_empty(inspection)) {
    const double period = layout_->inspections[inspection].every;
    double& next = inspection_times_[inspection];
    const double behind = clock_.now - next - rounding * std::max(clock_.now, period);
    if (behind > 0) next += period * std::ceil(behind / period);
    clock_.calendar.set(layout_->inspections[inspection].timer, std::max(next, clock_.now));
  }
  uninspected_.push_back(inspection, unit);
}

void SystemSimulator::inspect(Index inspection) {
  const JobTable::Inspection& rules = layout_->inspections[inspection];
  clock_.calendar.cancel(rules.timer);
  clock_.trace_node(layout_->jobs[rules.job].part, "is inspected");
  while (!uninspected_.is_empty(inspection)) seek_spare(uninspected_.pop_front(inspection));
}

void SystemSimulator::seek_spare(Index unit) {
  const Index stock = layout_->jobs[units_[unit].job].stock;
  if (stock == no_index) return join_queue(unit);
  units_[unit].status = Status::awaits_spare;
  inventory_.demand_for_unit(stock, unit, clock_);
  // A delivery that takes no time comes before the next failure of this instant.
  for (std::optional<std::size_t> source = stock; source;) {
    const Index delivery = layout_->stocks[*source].delivery;
    const bool is_due = delivery != no_index && clock_.calendar.time_of(delivery) <= clock_.now;
    if (is_due) {
      ++events_;
      inventory_.deliver(static_cast<Index>(*source), clock_);
    }
    source = is_due ? stock : layout_->spec.stocks[*source].from;
  }
  serve_supplied_units();
}

void SystemSimulator::serve_supplied_units() {
  for (const Index unit : inventory_.served) join_queue(unit);
  inventory_.served.clear();
}

void SystemSimulator::join_queue(Index unit) {
  Unit& state = units_[unit];
  const Job& job = layout_->jobs[state.job];
  if (job.crew == no_index) {
    state.left = state.length = clock_.draws->next_work(state.job);
    state.stage = Unit::Stage::work;
    return start_work(unit);
  }
  state.left = state.length = layout_->crews[job.crew].travel != nullptr
                                  ? clock_.draws->travel(job.crew).next()
                                  : clock_.draws->next_work(state.job);
  state.stage = Unit::Stage::unstarted;
  CrewState& crew = crew_states_[job.crew];
  if (crew.is_dormant) wake(job.crew);
  ++crew.jobs;
  ++crew.waiting;
  if (!crew.is_at_work) {
    crews_.enqueue(unit, job);
    return wait_for_crew(unit);
  }
  const auto [starts, interrupted] = crews_.admit(unit, job);
  if (interrupted != no_index) interrupt(interrupted);
  starts ? resume_job(unit) : wait_for_crew(unit);
}

void SystemSimulator::interrupt(Index unit) {
  units_[unit].left = std::max(0.0, clock_.calendar.time_of(unit) - clock_.now);
  units_[unit].status = Status::awaits_crew;
  clock_.calendar.cancel(unit);
  clock_.trace_slot(unit, "work is interrupted");
}

void SystemSimulator::resume_job(Index unit) {
  Unit& state = units_[unit];
  if (state.stage == Unit::Stage::unstarted) {
    const Index crew = layout_->jobs[state.job].crew;
    --crew_states_[crew].waiting;
    state.stage = layout_->crews[crew].travel != nullptr ? Unit::Stage::travel : Unit::Stage::work;
  }
  if (state.stage == Unit::Stage::work) return start_work(unit);
  state.status = Status::in_repair;
  clock_.set_after(unit, state.left);
  clock_.trace_slot(unit, "its crew travels");
}

void SystemSimulator::end_stage(Index unit) {
  Unit& state = units_[unit];
  const Job& job = layout_->jobs[state.job];
  const bool is_at_work = job.crew == no_index || crew_states_[job.crew].is_at_work;
  if (std::exchange(state.stage, Unit::Stage::work) == Unit::Stage::travel) {
    state.left = state.length = clock_.draws->next_work(state.job);
    return is_at_work || state.length == 0 ? start_work(unit) : wait_for_crew(unit);
  }
  const Index part = job.part;
  const bool is_new = !layout_->parts[part].tracks_lives || renew(unit, job);
  clock_.trace_slot(unit, is_new ? "is as new" : "is repaired");
  draw_life(unit, part);
  if (!copies_out_.empty() && layout_->census_of[part] < copies_out_.size())
    --copies_out_[layout_->census_of[part]];
  return_to_use(unit, part);
  if (state.due != 0) list_as_due(unit, part);
  unsettled_ |= due_count_ > 0;
  if (job.crew == no_index) return;
  if (!is_at_work) return crews_.dismiss(unit, job);
  const Index next = crews_.release(unit, job);
  if (next != no_index) resume_job(next);
}

}  // namespace relsim::system
