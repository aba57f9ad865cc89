// When each source sends, and to which station.
#include <fmt/core.h>

#include "models/queue/simulate/items/item_network.hpp"

namespace relsim::queue {

void ItemNetwork::start_emitters() {
  for (std::uint32_t source = 0; source < source_rules_.size(); ++source) {
    const SourceRules& rules = source_rules_[source];
    for (std::size_t index = layout_.first_emitter[source];
         index < layout_.first_emitter[source + 1]; ++index) {
      Emitter& emitter = state_.detail.emitters[index];
      emitter.source = source;
      if (rules.draws->first != nullptr) {
        emitter.stage = Emitter::Stage::before_first;
        emitter.gap.end = rules.draws->first->next();
      } else if (rules.trace != nullptr) {
        emitter.gap.end = rules.trace->times().front();
      } else {
        if (rules.has_phases) begin_phase(emitter);
        begin_gap(emitter);
      }
      state_.calendar.preset(layout_.first_source_slot + index,
                             std::min(emitter.gap.end, emitter.phase.end));
    }
  }
}

void ItemNetwork::begin_phase(Emitter& emitter) {
  const double length = source_rules_[emitter.source].draws->phases[emitter.step].lasts->next();
  emitter.phase = {state_.now + length, length};
}

void ItemNetwork::begin_gap(Emitter& emitter) {
  const SourceRules& rules = source_rules_[emitter.source];
  Variates* const gaps = rules.has_phases ? rules.draws->phases[emitter.step].gaps : nullptr;
  const double gap = !rules.has_phases ? draws_.gap(emitter.source)
                     : gaps != nullptr ? gaps->next()
                                       : never;
  emitter.gap = {state_.now + gap, gap};
}

void ItemNetwork::set_timer_of(std::size_t index) {
  const Emitter& emitter = state_.detail.emitters[index];
  state_.calendar.set(layout_.first_source_slot + index,
                      std::min(emitter.gap.end, snapped(emitter.phase.end)));
}

void ItemNetwork::change_source_phase(std::size_t index) {
  Emitter& emitter = state_.detail.emitters[index];
  const Source& source = *source_rules_[emitter.source].source;
  const std::vector<SourcePhase>& phases = source.arrivals.phases;
  if (++emitter.step == phases.size()) emitter.step = 0;
  begin_phase(emitter);
  if (emitter.stage == Emitter::Stage::running) begin_gap(emitter);
  set_timer_of(index);
  ++events_;
  ++source_phase_changes_;
  if (tracer_ == nullptr) return;
  const std::size_t number = index - layout_.first_emitter[emitter.source] + 1;
  tracer_->record(
      time_since_start(),
      source.arrivals.count > 1 ? fmt::format("{}#{}", source.name, number) : source.name,
      fmt::format("begins {}", phases[emitter.step].name), "");
}

double ItemNetwork::prepare_next_arrival(Emitter& emitter) {
  const SourceRules& rules = source_rules_[emitter.source];
  if (emitter.stage == Emitter::Stage::before_first && rules.has_phases) begin_phase(emitter);
  emitter.stage = rules.is_closed ? Emitter::Stage::inside : Emitter::Stage::running;
  if (rules.is_closed) {
    emitter.gap = {};
  } else if (rules.trace == nullptr) {
    begin_gap(emitter);
  }
  if (rules.trace == nullptr) return 0;
  const std::vector<double>& times = rules.trace->times();
  const std::size_t row = emitter.step++;
  if (emitter.step == times.size()) emitter.step = 0;
  emitter.gap.end =
      state_.now + (emitter.step > 0 ? times[row + 1] - times[row]
                                     : rules.source->arrivals.repeat_every - rules.trace->span());
  return rules.trace->sizes().empty() ? 0 : rules.trace->sizes()[row];
}

void ItemNetwork::return_to_population(ItemRef item) {
  const std::size_t index = record(item).emitter;
  Emitter& emitter = state_.detail.emitters[index];
  emitter.stage = Emitter::Stage::running;
  begin_gap(emitter);
  set_timer_of(index);
}

std::size_t ItemNetwork::choose_station(const Source& source, double size) const {
  std::optional<std::size_t> chosen;
  for (const std::size_t station : source.choices) {
    if (!has_room(station, size)) continue;
    const std::int64_t items = state_.stations[station].items;
    if (source.pick == Pick::first && items < detail(station).on_duty) return station;
    if (!chosen || (source.pick == Pick::shortest && items < state_.stations[*chosen].items))
      chosen = station;
  }
  return chosen.value_or(source.to);
}

}  // namespace relsim::queue
