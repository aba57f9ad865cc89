// What the simulator knows of its timers' ages, which is all that a copy of it may know of them.
#include <algorithm>
#include <cmath>

#include "models/system/simulate/unit_life.hpp"
#include "sim/random/conditional.hpp"

namespace relsim::system {

bool SystemSimulator::is_recurring(Index timer) const {
  const Layout::Timer::Kind kind = layout_->timers[timer].kind;
  return kind == Layout::Timer::Kind::shock || kind == Layout::Timer::Kind::demand;
}

double SystemSimulator::age_of_recurring(Index timer) const {
  return recurring_lengths_[timer - layout_->units] - (clock_.calendar.time_of(timer) - clock_.now);
}

double SystemSimulator::hazard(Index timer) const {
  if (is_recurring(timer)) return source_of(timer).law().hazard(age_of_recurring(timer));
  if (timer >= layout_->units) return 0;
  const Unit& state = units_[timer];
  const Index part = layout_->timers[timer].subject;
  if (state.phase != Phase::sound || state.rate == 0 || !layout_->parts[part].has_life) return 0;
  const Variates& lives = clock_.draws->life(part);
  const double age = state.length - life_left(timer);
  // Whether a life ends early was decided when it began.
  const Tail* const early = lives.forced_tail();
  return early != nullptr && early->holds(age) ? 0 : state.rate * lives.law().hazard(age);
}

double SystemSimulator::final_hazard(Index timer) const {
  const bool is_life = timer < layout_->units;
  const Variates& times =
      is_life ? clock_.draws->life(layout_->timers[timer].subject) : source_of(timer);
  const double length = is_life ? units_[timer].length : recurring_lengths_[timer - layout_->units];
  const Tail* const early = times.forced_tail();
  if ((early != nullptr && early->holds(length)) || times.law().has_atom_at(length)) return never;
  return (is_life ? units_[timer].rate : 1) * times.law().hazard(length);
}

Index SystemSimulator::next_hazardous_timer() const {
  if (clock_.calendar.next_time() == never) return no_index;
  const auto timer = static_cast<Index>(clock_.calendar.next_slot());
  const bool ends_a_life =
      timer < layout_->units && units_[timer].phase == Phase::sound && !units_[timer].planned;
  return ends_a_life || is_recurring(timer) ? timer : no_index;
}

Variates& SystemSimulator::work_of(Index unit) const {
  const Index part = layout_->timers[unit].subject;
  return units_[unit].planned ? clock_.draws->replacement(part) : clock_.draws->repair(part);
}

double SystemSimulator::work_left(Index unit) const {
  return units_[unit].phase == Phase::in_repair ? until_timer(unit) : units_[unit].left;
}

std::optional<double> SystemSimulator::known_time_left(Index unit) const {
  const Unit& state = units_[unit];
  if (state.phase == Phase::in_repair || state.phase == Phase::awaits_crew) {
    return is_known(work_of(unit), state.length) ? std::optional(work_left(unit)) : std::nullopt;
  }
  const Index part = layout_->timers[unit].subject;
  const bool will_fail =
      state.phase == Phase::sound && !state.planned && layout_->parts[part].has_life;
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
      !frozen_ && units_[unit].rate < rules.load_with(rules.count - parts_[part].sound);
  return is_spared && known_time_left(unit) ? std::optional(life_left(unit)) : std::nullopt;
}

double SystemSimulator::longest_known_life(NodeId part) const {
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
  if (state.phase == Phase::sound && layout_->spec.parts[part].failure.life) {
    const double age = state.length - life_left(unit);
    // A life that is cut short by its replacement is only known to be longer than that.
    const double length = state.planned ? std::nextafter(state.length, never) : state.length;
    const auto life = relsim::redraw(draws.life(part), {length, age}, clock_.resolution(), stream);
    if (!life) return;
    set_life(unit, part, *life);
    state.left = std::max(0.0, state.length - age);
    if (state.rate > 0) calendar.preset(unit, clock_.now + state.left / state.rate);
  } else if (state.phase == Phase::in_repair || state.phase == Phase::awaits_crew) {
    const double age = state.length - work_left(unit);
    const auto work =
        relsim::redraw(work_of(unit), {state.length, age}, clock_.resolution(), stream);
    if (!work) return;
    state.length = *work;
    state.left = *work - age;
    if (state.phase == Phase::in_repair) calendar.preset(unit, clock_.now + state.left);
  }
}

void SystemSimulator::redraw(Stream& stream) {
  for (Index unit = 0; unit < layout_->units; ++unit) redraw_unit(unit, stream);
  for (Index timer = layout_->units; timer < layout_->timers.size(); ++timer) {
    if (!is_recurring(timer)) continue;
    const double age = age_of_recurring(timer);
    double& length = recurring_lengths_[timer - layout_->units];
    const auto gap = relsim::redraw(source_of(timer), {length, age}, clock_.resolution(), stream);
    if (!gap) continue;
    length = *gap;
    clock_.calendar.preset(timer, clock_.now + (*gap - age));
  }
  clock_.calendar.rebuild();
  inventory_.redraw(stream, clock_);
}

}  // namespace relsim::system
