#include "models/system/simulate/unit_life.hpp"

#include <algorithm>

namespace relsim::system {

void SystemSimulator::start_units(std::span<const double> first_lives) {
  Calendar& calendar = clock_.calendar;
  for (Index timer = layout_->units; timer < layout_->timers.size(); ++timer)
    calendar.preset(timer, never);
  for (Index id = 0; id < parts_.size(); ++id) {
    const Layout::PartRules& rules = layout_->parts[id];
    parts_[id] = {.sound = rules.count};
    for (Index unit = rules.first_unit; unit < rules.first_unit + static_cast<Index>(rules.count);
         ++unit) {
      first_lives.empty() ? draw_life(unit, id) : set_life(unit, id, first_lives[unit]);
      Unit& state = units_[unit];
      state.status = Status::sound;
      state.stage = Unit::Stage::work;
      state.left = state.length;
      state.rate = rules.steady ? 1 : rate_of(unit, id);
      calendar.preset(unit, rules.steady     ? state.length
                            : state.rate > 0 ? state.length / state.rate
                                             : never);
      if (rules.tracks_lives) start_tracked_lives(unit, id);
    }
  }
  calendar.rebuild();
}

void SystemSimulator::put_off_life(Index unit, double delay) {
  Unit& state = units_[unit];
  if (state.status != Status::sound) return;
  if (const Index part = layout_->timers[unit].subject; layout_->parts[part].tracks_lives) {
    const double rate = state.rate;
    set_tracked_rate(unit, part, 0);
    for (Index life = layout_->first_life(part); life < layout_->end_life(part); ++life)
      tracked(timer_of(life, unit)).left += delay;
    return set_tracked_rate(unit, part, rate);
  }
  state.left = life_left(unit) + delay;
  if (state.rate > 0) clock_.set_after(unit, state.left / state.rate);
}

void SystemSimulator::put_off_inspections(Index inspection, double delay) {
  inspection_times_[inspection] += delay;
  put_off_timer(layout_->inspections[inspection].timer, delay);
}

void SystemSimulator::put_off_timer(Index timer, double delay) {
  clock_.calendar.set(timer, clock_.calendar.time_of(timer) + delay);
}

void SystemSimulator::strike(Index shock) {
  const Shock& rules = layout_->spec.shocks[shock];
  clock_.trace(rules.name, "strikes");
  for (const Index id : layout_->struck_parts[shock]) {
    const Layout::PartRules& part = layout_->parts[id];
    for (Index unit = part.first_unit; unit < part.first_unit + static_cast<Index>(part.count);
         ++unit) {
      if (units_[unit].status != Status::sound ||
          !clock_.draws->choices().happens(rules.probability))
        continue;
      ++events_;
      record({Trigger::Kind::shock, shock});
      fail(unit, id, false);
    }
  }
}

bool SystemSimulator::all_start() {
  bool all_have = true;
  const auto try_start = [&](Index unit, Index part) {
    if (!clock_.draws->choices().happens(layout_->spec.parts[part].fails_to_start)) return;
    ++events_;
    all_have = false;
    take_out(unit, JobTable::of_part(part), Trigger::Kind::failed_start);
  };
  for (const Index slot : standby_groups_.started) {
    if (!standby_groups_.is_in_use(slot)) continue;
    if (slot < layout_->units) {
      const Index part = layout_->node_of_slot[slot];
      if (!structure_.is_idle(part)) try_start(slot, part);
      continue;
    }
    const std::size_t earlier = parts_to_age_.size();
    structure_.update_idleness(layout_->occupant_of(slot), standby_groups_, parts_to_age_);
    for (const Index part : std::span(parts_to_age_).subspan(earlier)) {
      const Layout::PartRules& rules = layout_->parts[part];
      for (Index unit = rules.first_unit; unit < rules.first_unit + static_cast<Index>(rules.count);
           ++unit) {
        const bool has_place =
            rules.seamless ? status(unit) == Status::sound : standby_groups_.is_in_use(unit);
        if (has_place && !structure_.is_idle(part)) try_start(unit, part);
      }
    }
  }
  standby_groups_.started.clear();
  return all_have;
}

bool SystemSimulator::is_halted(Index part) const {
  return frozen_ || std::ranges::any_of(layout_->governors[part], [this](const auto& governor) {
           return governor.stops && !is_up(governor.block);
         });
}

double SystemSimulator::rate_of(Index unit, Index part) const {
  const Part& rules = layout_->spec.parts[part];
  if (frozen_) return 0;
  const bool has_place = layout_->parts[part].seamless || standby_groups_.is_in_use(unit);
  double rate = rules.load_with(rules.count - parts_[part].sound) *
                (has_place && !structure_.is_idle(part) ? 1 : rules.idle_ageing);
  for (const Layout::Governor& governor : layout_->governors[part]) {
    if (governor.stops && !is_up(governor.block)) return 0;
    const auto down = static_cast<std::size_t>(structure_.members_down(governor.block));
    rate *= governor.load[std::min(down, governor.load.size() - 1)];
  }
  if (layout_->phase_timer == no_index) return rate;
  const std::vector<double>& load = layout_->spec.phases[structure_.phase()].load;
  return load.empty() ? rate : rate * load[part];
}

double SystemSimulator::life_left(Index unit) const {
  const Unit& state = units_[unit];
  return state.rate > 0 ? (clock_.calendar.time_of(unit) - clock_.now) * state.rate : state.left;
}

void SystemSimulator::update_rate(Index unit, Index part) {
  Unit& state = units_[unit];
  if (state.status != Status::sound) return;
  const double rate = rate_of(unit, part);
  if (rate == state.rate) return;
  if (layout_->parts[part].tracks_lives) return set_tracked_rate(unit, part, rate);
  state.left = life_left(unit);
  state.rate = rate;
  clock_.set_after(unit, rate > 0 ? state.left / rate : never);
}

Variates& SystemSimulator::source_of(Index timer) const {
  const auto [kind, subject] = layout_->timers[timer];
  Draws& draws = *clock_.draws;
  switch (kind) {
    case Layout::Timer::Kind::shock:
      return draws.shock(subject);
    case Layout::Timer::Kind::common_cause:
      return draws.common_cause(subject);
    case Layout::Timer::Kind::phase:
      return draws.phase(structure_.phase());
    default:
      return draws.demand(subject);
  }
}

void SystemSimulator::start_recurring(Index timer) {
  const double gap = source_of(timer).next();
  recurring_lengths_[timer - layout_->end_of_life_timers] = gap;
  clock_.set_after(timer, gap);
}

}  // namespace relsim::system
