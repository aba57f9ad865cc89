// What the simulator knows of its timers' ages, which is all that a copy of it may know of them.
#include <algorithm>
#include <cmath>

#include "models/system/simulate/unit_life.hpp"
#include "sim/random/conditional.hpp"

namespace relsim::system {

bool SystemSimulator::is_recurring(Index timer) const {
  if (timer == no_index) return false;
  using enum Layout::Timer::Kind;
  const Layout::Timer::Kind kind = layout_->timers[timer].kind;
  return kind == shock || kind == demand || kind == common_cause ||
         (kind == phase && layout_->spec.phases[structure_.phase()].lasts);
}

/// Returns the life that a timer ends in a failure, if it is one that is running.
std::optional<SystemSimulator::RunningLife> SystemSimulator::running_life(Index timer) const {
  if (timer >= layout_->end_of_life_timers) return std::nullopt;
  const Index subject = layout_->timers[timer].subject;
  const Unit& state = units_[timer < layout_->units ? timer : unit_of(timer)];
  if (state.status != Status::sound || state.rate == 0) return std::nullopt;
  if (timer < layout_->units) {
    if (!layout_->parts[subject].has_life) return std::nullopt;
    return RunningLife{&clock_.draws->life(subject), state.length, life_left(timer), state.rate};
  }
  if (layout_->jobs[layout_->lives[subject].job].kind != Job::Kind::repair) return std::nullopt;
  return RunningLife{&clock_.draws->tracked_life(subject), tracked(timer).length,
                     tracked_left(timer, state.rate), state.rate};
}

double SystemSimulator::age_of_recurring(Index timer) const {
  return recurring_lengths_[timer - layout_->end_of_life_timers] -
         (clock_.calendar.time_of(timer) - clock_.now);
}

double SystemSimulator::hazard(Index timer) const {
  if (is_recurring(timer)) return source_of(timer).law().hazard(age_of_recurring(timer));
  const std::optional<RunningLife> life = running_life(timer);
  if (!life) return 0;
  const double age = life->length - life->left;
  // Whether a life ends early was decided when it began.
  const Tail* const early = life->times->forced_tail();
  return early != nullptr && early->holds(age) ? 0 : life->rate * life->times->law().hazard(age);
}

double SystemSimulator::final_hazard(Index timer) const {
  const std::optional<RunningLife> life = running_life(timer);
  if (!life && !is_recurring(timer)) return never;
  const Variates& times = life ? *life->times : source_of(timer);
  const double length =
      life ? life->length : recurring_lengths_[timer - layout_->end_of_life_timers];
  const Tail* const early = times.forced_tail();
  if ((early != nullptr && early->holds(length)) || times.law().has_atom_at(length)) return never;
  return (life ? life->rate : 1) * times.law().hazard(length);
}

Index SystemSimulator::next_hazardous_timer() const {
  if (clock_.calendar.next_time() == never) return no_index;
  const auto timer = static_cast<Index>(clock_.calendar.next_slot());
  const bool ends_a_life = timer < layout_->units
                               ? units_[timer].status == Status::sound && !units_[timer].planned
                               : running_life(timer).has_value();
  return ends_a_life || is_recurring(timer) ? timer : no_index;
}

Variates& SystemSimulator::work_of(Index unit) const {
  const Index job = job_of(unit);
  const Index crew = layout_->jobs[job].crew;
  const bool travels = crew != no_index && layout_->crews[crew].travel != nullptr &&
                       units_[unit].stage != Unit::Stage::work;
  return travels ? clock_.draws->travel(crew) : clock_.draws->work(job);
}

double SystemSimulator::work_left(Index unit) const {
  return units_[unit].status == Status::in_repair ? until_timer(unit) : units_[unit].left;
}

std::optional<double> SystemSimulator::known_time_left(Index unit) const {
  const Unit& state = units_[unit];
  if (state.status == Status::in_repair || state.status == Status::awaits_crew) {
    return is_known(work_of(unit), state.length) ? std::optional(work_left(unit)) : std::nullopt;
  }
  const Index part = layout_->timers[unit].subject;
  if (layout_->parts[part].tracks_lives) {
    const Index timer = state.status == Status::sound ? known_tracked_life(unit) : no_index;
    return timer != no_index ? std::optional(until_timer(timer)) : std::nullopt;
  }
  const bool will_fail =
      state.status == Status::sound && !state.planned && layout_->parts[part].has_life;
  if (!will_fail || !is_known(clock_.draws->life(part), state.length)) return std::nullopt;
  return until_timer(unit);
}

std::optional<double> SystemSimulator::known_time_left(std::size_t stock,
                                                       const Inventory::Order& order) const {
  if (!is_known(clock_.draws->resupply(stock), order.length)) return std::nullopt;
  return order.due - clock_.now;
}

std::optional<double> SystemSimulator::known_life_of_spare(Index unit) const {
  const Index part = layout_->timers[unit].subject;
  const Part& rules = layout_->spec.parts[part];
  const bool is_spared =
      !is_halted(part) && units_[unit].rate < rules.load_with(rules.count - parts_[part].sound);
  if (!is_spared || !known_time_left(unit)) return std::nullopt;
  return layout_->parts[part].tracks_lives
             ? tracked_left(known_tracked_life(unit), units_[unit].rate)
             : life_left(unit);
}

double SystemSimulator::longest_known_life(NodeId part) const {
  for (Index life = layout_->first_life(part); life < layout_->end_life(part); ++life) {
    const Variates& lives = clock_.draws->tracked_life(life);
    if (lives.forced_tail() != nullptr || is_known(lives, 0)) return never;
  }
  if (!layout_->parts[part].has_life) return -1;
  const Variates& lives = clock_.draws->life(part);
  return lives.forced_tail() != nullptr ? lives.forced_tail()->edge()
         : is_known(lives, 0)           ? never
                                        : -1;
}

double SystemSimulator::longest_time_left(Index unit) const {
  const Variates& work = work_of(unit);
  const double longest =
      work.forced_tail() != nullptr ? work.forced_tail()->edge() : work.law().max();
  return longest - (units_[unit].length - work_left(unit));
}

double SystemSimulator::until_replacement(Index unit) const {
  const Unit& state = units_[unit];
  if (const Index part = layout_->timers[unit].subject; layout_->parts[part].tracks_lives)
    return state.due != 0 ? 0 : until_timer(timer_of(layout_->end_life(part) - 1, unit));
  const double age = state.length - life_left(unit);
  const double due = *layout_->spec.parts[layout_->timers[unit].subject].replace_at;
  return state.rate > 0 ? (due - age) / state.rate : never;
}

double SystemSimulator::until_switched(NodeId node) const {
  const Layout::Group& group = layout_->groups[node];
  double latest = 0;
  for (Index i = 0; i < group.slots && group.first_timer != no_index; ++i) {
    const double left = until_timer(group.first_timer + i);
    if (left < never) latest = std::max(latest, left);
  }
  return latest;
}

double SystemSimulator::reserve_left(NodeId block) const {
  const Index timer = layout_->reserve_timers[block];
  const double running = timer != no_index ? until_timer(timer) : never;
  return running < never ? running : structure_.stored_reserve(block);
}

double SystemSimulator::age_of(const Inventory::Order& order) const {
  return order.length - (order.due - clock_.now);
}

void SystemSimulator::redraw_unit(Index unit, Stream& stream) {
  const Index part = layout_->timers[unit].subject;
  Unit& state = units_[unit];
  Draws& draws = *clock_.draws;
  Calendar& calendar = clock_.calendar;
  if (state.status == Status::sound && layout_->parts[part].has_life) {
    const double age = state.length - life_left(unit);
    // A life that is cut short by its replacement is only known to be longer than that.
    const double length = state.planned ? std::nextafter(state.length, never) : state.length;
    const auto life = relsim::redraw(draws.life(part), {length, age}, clock_.resolution(), stream);
    if (!life) return;
    set_life(unit, part, *life);
    state.left = std::max(0.0, state.length - age);
    if (state.rate > 0) calendar.preset(unit, clock_.now + state.left / state.rate);
  } else if (state.status == Status::in_repair || state.status == Status::awaits_crew) {
    const double age = state.length - work_left(unit);
    const auto work =
        relsim::redraw(work_of(unit), {state.length, age}, clock_.resolution(), stream);
    if (!work) return;
    state.length = *work;
    state.left = *work - age;
    if (state.status == Status::in_repair) calendar.preset(unit, clock_.now + state.left);
  }
}

void SystemSimulator::redraw(Stream& stream) {
  for (Index unit = 0; unit < layout_->units; ++unit) redraw_unit(unit, stream);
  for (Index timer = layout_->units; timer < layout_->end_of_life_timers; ++timer)
    redraw_tracked_life(timer, stream);
  for (Index timer = layout_->end_of_life_timers; timer < layout_->timers.size(); ++timer) {
    if (!is_recurring(timer)) continue;
    const double age = age_of_recurring(timer);
    double& length = recurring_lengths_[timer - layout_->end_of_life_timers];
    const auto gap = relsim::redraw(source_of(timer), {length, age}, clock_.resolution(), stream);
    if (!gap) continue;
    length = *gap;
    clock_.calendar.preset(timer, clock_.now + (*gap - age));
  }
  clock_.calendar.rebuild();
  inventory_.redraw(stream, clock_);
}

}  // namespace relsim::system
