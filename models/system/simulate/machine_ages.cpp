// What the machine knows of its timers' ages, which is all that a copy of it may know of them.
#include "models/system/simulate/unit_life.hpp"
#include "sim/random/conditional.hpp"

namespace relsim::system {

bool Machine::is_recurring(Index timer) const {
  const Layout::Timer::Kind kind = layout_->timers[timer].kind;
  return kind == Layout::Timer::Kind::shock || kind == Layout::Timer::Kind::demand;
}

double Machine::age_of_recurring(Index timer) const {
  return recurring_lengths_[timer - layout_->units] - (clock_.calendar.time_of(timer) - clock_.now);
}

double Machine::hazard(Index timer) const {
  if (is_recurring(timer)) return source_of(timer).law().hazard(age_of_recurring(timer));
  if (timer >= layout_->units) return 0;
  const Unit& state = units_[timer];
  const auto& life = layout_->spec.parts[layout_->timers[timer].subject].life;
  if (state.phase != Phase::sound || state.rate == 0 || !life) return 0;
  return state.rate * life->hazard(state.length - life_left(timer));
}

Index Machine::next_hazardous_timer() const {
  if (clock_.calendar.next_time() == never) return no_index;
  const auto timer = static_cast<Index>(clock_.calendar.next_slot());
  const bool ends_a_life =
      timer < layout_->units && units_[timer].phase == Phase::sound && !units_[timer].planned;
  return ends_a_life || is_recurring(timer) ? timer : no_index;
}

std::optional<double> Machine::running_reserve(NodeId block) const {
  const double end = clock_.calendar.time_of(layout_->reserve_timers[block]);
  return end < never ? std::optional(end - clock_.now) : std::nullopt;
}

double Machine::until_refill(std::size_t stock) const {
  return clock_.calendar.time_of(layout_->stocks[stock].refill) - clock_.now;
}

double Machine::age_of(const Stores::Order& order) const {
  return order.length - (order.due - clock_.now);
}

void Machine::redraw_unit(Index unit, Stream& stream) {
  const Index part = layout_->timers[unit].subject;
  Unit& state = units_[unit];
  Draws& draws = *clock_.draws;
  Calendar& calendar = clock_.calendar;
  if (state.phase == Phase::sound && layout_->spec.parts[part].life) {
    const double age = state.length - life_left(unit);
    const auto life = draw_beyond(draws.life(part), age, stream);
    if (!life) return;
    set_life(unit, part, *life);
    state.left = std::max(0.0, state.length - age);
    if (state.rate > 0) calendar.preset(unit, clock_.now + state.left / state.rate);
  } else if (state.phase == Phase::in_repair || state.phase == Phase::awaits_crew) {
    const bool running = state.phase == Phase::in_repair;
    const double age = state.length - (running ? calendar.time_of(unit) - clock_.now : state.left);
    const auto work =
        draw_beyond(state.planned ? draws.replacement(part) : draws.repair(part), age, stream);
    if (!work) return;
    state.length = *work;
    state.left = *work - age;
    if (running) calendar.preset(unit, clock_.now + state.left);
  }
}

void Machine::redraw(Stream& stream) {
  for (Index unit = 0; unit < layout_->units; ++unit) redraw_unit(unit, stream);
  for (Index timer = layout_->units; timer < layout_->timers.size(); ++timer) {
    if (!is_recurring(timer)) continue;
    const double age = age_of_recurring(timer);
    const auto gap = draw_beyond(source_of(timer), age, stream);
    if (!gap) continue;
    recurring_lengths_[timer - layout_->units] = *gap;
    clock_.calendar.preset(timer, clock_.now + (*gap - age));
  }
  clock_.calendar.rebuild();
  stores_.redraw(stream, clock_);
}

}  // namespace relsim::system
