#pragma once

// The steps of a unit's life that nearly every event takes. They are here so that they can be
// inlined into the simulator's loop; the rarer ones are in unit_life.cpp and jobs.cpp.
#include "models/system/simulate/system_simulator.hpp"

namespace relsim::system {

[[gnu::always_inline]] inline void SystemSimulator::note_change(Index part) {
  unsettled_ = true;
  if (parts_[part].changed) return;
  parts_[part].changed = true;
  changed_parts_.push_back(part);
}

[[gnu::always_inline]] inline void SystemSimulator::set_life(Index unit, Index part, double life) {
  Unit& state = units_[unit];
  state.planned = layout_->parts[part].is_replaced && life > *layout_->spec.parts[part].replace_at;
  state.length = state.planned ? *layout_->spec.parts[part].replace_at : life;
}

[[gnu::always_inline]] inline void SystemSimulator::draw_life(Index unit, Index part) {
  units_[unit].status = Status::sound;
  set_life(unit, part, layout_->parts[part].has_life ? clock_.draws->next_life(part) : never);
}

[[gnu::always_inline]] inline void SystemSimulator::start_work(Index unit) {
  units_[unit].status = Status::in_repair;
  clock_.set_after(unit, units_[unit].left);
  clock_.trace_slot(unit, "work starts");
}

[[gnu::always_inline]] inline void SystemSimulator::seek_repairer(Index unit, Index part) {
  Unit& state = units_[unit];
  Draws& draws = *clock_.draws;
  state.left = state.length =
      state.planned ? draws.replacement(part).next() : draws.next_repair(part);
  const Layout::PartRules& rules = layout_->parts[part];
  const auto [starts, interrupted] =
      rules.crew == no_index ? RepairCrews::Admission{true} : crews_.admit(unit, rules);
  if (interrupted != no_index) interrupt(interrupted);
  starts ? start_work(unit) : wait_for_crew(unit);
}

[[gnu::always_inline]] inline void SystemSimulator::wait_for_crew(Index unit) {
  units_[unit].status = Status::awaits_crew;
  clock_.calendar.cancel(unit);
  clock_.trace_slot(unit, "waits for its crew");
}

[[gnu::always_inline]] inline void SystemSimulator::fail(Index unit, Index part, bool planned) {
  const Layout::PartRules& rules = layout_->parts[part];
  if (!rules.direct) return take_out(unit, JobTable::of_part(part) + (planned ? 1 : 0));
  PartState& state = parts_[part];
  units_[unit].planned = planned;
  state.failures += planned ? 0 : 1;
  --state.sound;
  clock_.trace_slot(unit, planned ? "is due for replacement" : "fails");
  if (!rules.seamless) standby_groups_.leave(unit, clock_);
  if (!rules.steady || state.sound == rules.need - 1) note_change(part);
  seek_repairer(unit, part);
}

[[gnu::always_inline]] inline void SystemSimulator::return_to_use(Index unit, Index part) {
  const Layout::PartRules& rules = layout_->parts[part];
  Unit& state = units_[unit];
  if (++parts_[part].sound == rules.need || !rules.steady) note_change(part);
  if (rules.steady) {
    state.rate = 1;
    clock_.set_after(unit, state.length);
    return;
  }
  // Its rate of ageing is known only when the instant is settled.
  state.rate = 0;
  state.left = state.length;
  clock_.calendar.cancel(unit);
  standby_groups_.moved.push_back(unit);
  if (!rules.seamless) standby_groups_.rejoin(unit, clock_);
}

[[gnu::always_inline]] inline void SystemSimulator::finish_work(Index unit, Index part) {
  const Layout::PartRules& rules = layout_->parts[part];
  if (!rules.direct) return end_stage(unit);
  clock_.trace_slot(unit, "is as new");
  draw_life(unit, part);
  return_to_use(unit, part);
  if (rules.crew == no_index) return;
  const Index next = crews_.release(unit, rules);
  if (next != no_index) start_work(next);
}

/// Makes the trials of what switch-overs have put to use. Returns whether all of it has started.
inline bool SystemSimulator::try_starts() { return standby_groups_.started.empty() || all_start(); }

}  // namespace relsim::system
