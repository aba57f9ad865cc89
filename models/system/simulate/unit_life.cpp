#include "models/system/simulate/unit_life.hpp"

#include <cmath>

namespace relsim::system {

void SystemSimulator::start_units(std::span<const double> first_lives) {
  Calendar& calendar = clock_.calendar;
  for (Index id = 0; id < parts_.size(); ++id) {
    const Layout::PartRules& rules = layout_->parts[id];
    parts_[id] = {.sound = rules.count,
                  .inspection = layout_->spec.parts[id].inspect_every.value_or(0)};
    for (Index unit = rules.first_unit; unit < rules.first_unit + static_cast<Index>(rules.count);
         ++unit) {
      first_lives.empty() ? draw_life(unit, id) : set_life(unit, id, first_lives[unit]);
      Unit& state = units_[unit];
      state.phase = Phase::sound;
      state.left = state.length;
      state.rate = rules.steady ? 1 : rate_of(unit, id);
      calendar.preset(unit, rules.steady     ? state.length
                            : state.rate > 0 ? state.length / state.rate
                                             : never);
    }
  }
  for (Index timer = layout_->units; timer < layout_->timers.size(); ++timer)
    calendar.preset(timer, never);
  calendar.rebuild();
}

void SystemSimulator::put_off_life(Index unit, double delay) {
  Unit& state = units_[unit];
  if (state.phase != Phase::sound) return;
  state.left = life_left(unit) + delay;
  if (state.rate > 0) clock_.set_after(unit, state.left / state.rate);
}

void SystemSimulator::put_off_inspections(NodeId part, double delay) {
  parts_[part].inspection += delay;
  put_off_timer(layout_->parts[part].inspection, delay);
}

void SystemSimulator::put_off_timer(Index timer, double delay) {
  clock_.calendar.set(timer, clock_.calendar.time_of(timer) + delay);
}

void SystemSimulator::begin_upkeep(Index unit, Index part) {
  const Part& rules = layout_->spec.parts[part];
  const bool planned = units_[unit].planned;
  clock_.calendar.cancel(unit);
  if (!planned && !rules.repair) {
    units_[unit].phase = Phase::lost;
  } else if (!planned && rules.inspect_every) {
    await_inspection(unit, part);
  } else {
    seek_spare(unit, part);
  }
}

// An inspection that would find nothing is not scheduled at all.
void SystemSimulator::await_inspection(Index unit, Index part) {
  constexpr double rounding = 0x1p-45;
  units_[unit].phase = Phase::awaits_inspection;
  if (uninspected_.is_empty(part)) {
    const double period = *layout_->spec.parts[part].inspect_every;
    double& next = parts_[part].inspection;
    const double behind = clock_.now - next - rounding * std::max(clock_.now, period);
    if (behind > 0) next += period * std::ceil(behind / period);
    clock_.calendar.set(layout_->parts[part].inspection, std::max(next, clock_.now));
  }
  uninspected_.push_back(part, unit);
}

void SystemSimulator::inspect(Index part) {
  clock_.calendar.cancel(layout_->parts[part].inspection);
  clock_.trace_node(part, "is inspected");
  while (!uninspected_.is_empty(part)) seek_spare(uninspected_.pop_front(part), part);
}

void SystemSimulator::seek_spare(Index unit, Index part) {
  const auto& stock = layout_->spec.parts[part].stock;
  if (!stock) {
    seek_repairer(unit, part);
    return;
  }
  units_[unit].phase = Phase::awaits_spare;
  inventory_.demand_for_unit(static_cast<Index>(*stock), unit, clock_);
  // A delivery that takes no time comes before the next failure of this instant.
  for (auto source = stock; source;) {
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
  for (const Index unit : inventory_.served) seek_repairer(unit, layout_->node_of_slot[unit]);
  inventory_.served.clear();
}

void SystemSimulator::strike(Index shock) {
  const Shock& rules = layout_->spec.shocks[shock];
  clock_.trace(rules.name, "strikes");
  for (const Index id : layout_->struck_parts[shock]) {
    const Layout::PartRules& part = layout_->parts[id];
    for (Index unit = part.first_unit; unit < part.first_unit + static_cast<Index>(part.count);
         ++unit) {
      if (units_[unit].phase != Phase::sound || !clock_.draws->choices().happens(rules.probability))
        continue;
      ++events_;
      fail(unit, id, false);
    }
  }
}

double SystemSimulator::rate_of(Index unit, Index part) const {
  const Part& rules = layout_->spec.parts[part];
  if (frozen_) return 0;
  const bool has_place = layout_->parts[part].seamless || standby_groups_.is_in_use(unit);
  return rules.load_with(rules.count - parts_[part].sound) *
         (has_place && !structure_.is_idle(part) ? 1 : rules.idle_ageing);
}

double SystemSimulator::life_left(Index unit) const {
  const Unit& state = units_[unit];
  return state.rate > 0 ? (clock_.calendar.time_of(unit) - clock_.now) * state.rate : state.left;
}

void SystemSimulator::update_rate(Index unit, Index part) {
  Unit& state = units_[unit];
  if (state.phase != Phase::sound) return;
  const double rate = rate_of(unit, part);
  if (rate == state.rate) return;
  state.left = life_left(unit);
  state.rate = rate;
  clock_.set_after(unit, rate > 0 ? state.left / rate : never);
}

Variates& SystemSimulator::source_of(Index timer) const {
  const auto [kind, subject] = layout_->timers[timer];
  return kind == Layout::Timer::Kind::shock ? clock_.draws->shock(subject)
                                            : clock_.draws->demand(subject);
}

void SystemSimulator::start_recurring(Index timer) {
  const double gap = source_of(timer).next();
  recurring_lengths_[timer - layout_->units] = gap;
  clock_.set_after(timer, gap);
}

}  // namespace relsim::system
