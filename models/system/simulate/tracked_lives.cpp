// The lives of units that have several modes, or that come back with some life used up.
#include <algorithm>

#include "models/system/simulate/unit_life.hpp"
#include "sim/random/conditional.hpp"

namespace relsim::system {

Index SystemSimulator::timer_of(Index life, Index unit) const {
  const JobTable::Life& rules = layout_->lives[life];
  return rules.first_timer + (unit - layout_->parts[rules.part].first_unit);
}

Index SystemSimulator::unit_of(Index life_timer) const {
  const JobTable::Life& rules = layout_->lives[layout_->timers[life_timer].subject];
  return layout_->parts[rules.part].first_unit + (life_timer - rules.first_timer);
}

/// `rate` is that at which the unit ages.
double SystemSimulator::tracked_left(Index timer, double rate) const {
  const double time = until_timer(timer);
  if (time == never) return tracked(timer).left;
  // A life that is over but for rounding must not be drawn again from just before its end.
  return time > clock_.resolution() ? time * rate : 0;
}

void SystemSimulator::start_tracked_lives(Index unit, Index part) {
  const double age = layout_->spec.parts[part].age;
  Unit& state = units_[unit];
  state.due = 0;
  for (Index life = layout_->first_life(part); life < layout_->end_life(part); ++life) {
    const Index timer = timer_of(life, unit);
    const double length = clock_.draws->next_tracked_life(life, age);
    const double left = length - age;
    tracked(timer) = {length, left};
    const bool is_overdue = left == 0 && age > 0;
    clock_.calendar.preset(timer, is_overdue ? 0 : state.rate > 0 ? left / state.rate : never);
  }
}

void SystemSimulator::set_tracked_rate(Index unit, Index part, double rate) {
  Unit& state = units_[unit];
  const bool is_overdue = (state.due & (1U << static_cast<unsigned>(Job::Kind::replacement))) != 0;
  // The life that ends in a replacement is the last.
  const Index end = layout_->end_life(part) - (is_overdue ? 1 : 0);
  for (Index life = layout_->first_life(part); life < end; ++life) {
    const Index timer = timer_of(life, unit);
    const double left = tracked(timer).left = tracked_left(timer, state.rate);
    clock_.set_after(timer, rate > 0 ? left / rate : never);
  }
  state.rate = rate;
}

void SystemSimulator::end_life(Index timer) {
  const JobTable::Life& life = layout_->lives[layout_->timers[timer].subject];
  const Index unit = unit_of(timer);
  const Job::Kind kind = layout_->jobs[life.job].kind;
  if (kind == Job::Kind::repair || !layout_->spec.parts[life.part].defer)
    return take_out(unit, life.job);
  tracked(timer).left = 0;
  clock_.calendar.cancel(timer);
  fall_due(unit, life.part, kind);
}

/// Returns whether the unit is as new in all its modes.
bool SystemSimulator::renew(Index unit, const Job& job) {
  const Part& part = layout_->spec.parts[job.part];
  const bool is_whole = job.renews_unit || part.modes.size() == 1;
  const bool is_new = is_whole && job.restores == 1;
  const Index end = layout_->end_life(job.part) - (part.replace_at && !is_new ? 1 : 0);
  for (Index life = layout_->first_life(job.part); life < end; ++life) {
    TrackedLife& state = tracked(timer_of(life, unit));
    const bool has_failed = life == job.life;
    if (!has_failed && (!is_whole || job.restores == 0)) continue;
    const double age = std::max(0.0, state.length - state.left) * (1 - job.restores);
    state.length = clock_.draws->next_tracked_life(life, age);
    state.left = state.length - age;
  }
  if (is_new) units_[unit].due &= ~(1U << static_cast<unsigned>(Job::Kind::replacement));
  return is_new;
}

void SystemSimulator::strike_in_common(Index cause) {
  const Index job = layout_->common_causes[cause].job;
  const Index part = layout_->jobs[job].part;
  if (is_halted(part)) return;
  clock_.trace_node(part, "meets a common cause");
  const Layout::PartRules& rules = layout_->parts[part];
  for (Index unit = rules.first_unit; unit < rules.first_unit + static_cast<Index>(rules.count);
       ++unit) {
    if (status(unit) != Status::sound) continue;
    ++events_;
    take_out(unit, job);
  }
}

/// Returns the timer of the known life that ends first in a failure, if there is one.
Index SystemSimulator::known_tracked_life(Index unit) const {
  const Index part = layout_->timers[unit].subject;
  Index soonest = no_index;
  const auto left = [&](Index timer) { return tracked_left(timer, units_[unit].rate); };
  for (Index life = layout_->first_life(part); life < layout_->end_life(part); ++life) {
    const Index timer = timer_of(life, unit);
    if (layout_->jobs[layout_->lives[life].job].kind == Job::Kind::repair &&
        is_known(clock_.draws->tracked_life(life), tracked(timer).length) &&
        (soonest == no_index || left(timer) < left(soonest))) {
      soonest = timer;
    }
  }
  return soonest;
}

void SystemSimulator::redraw_tracked_life(Index timer, Stream& stream) {
  const Index life = layout_->timers[timer].subject;
  const Unit& unit = units_[unit_of(timer)];
  TrackedLife& state = tracked(timer);
  const double left = tracked_left(timer, unit.rate);
  // A life that has run out stays so until its repair.
  if (left == 0) return;
  const double age = state.length - left;
  const auto length = relsim::redraw(clock_.draws->tracked_life(life), {state.length, age},
                                     clock_.resolution(), stream);
  if (!length) return;
  state = {*length, *length - age};
  if (until_timer(timer) < never)
    clock_.calendar.preset(timer, clock_.now + state.left / unit.rate);
}

}  // namespace relsim::system
