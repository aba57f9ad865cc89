#pragma once

#include <algorithm>

#include "models/queue/simulate/items/item_network.hpp"

namespace relsim::queue {

/// Handles an emitter's timer, and calls `take` with the source and the size of each item it sends.
template <class Take>
[[gnu::always_inline]] inline void ItemNetwork::send(std::size_t index, const Take& take) {
  Emitter& emitter = state_.detail.emitters[index];
  if (emitter.gap.end > emitter.phase.end + layout_.rounding) [[unlikely]] {
    return change_source_phase(index);
  }
  const std::uint32_t source = emitter.source;
  const SourceRules& rules = source_rules_[source];
  double size = rules.size;
  if (emitter.stage != Emitter::Stage::running || rules.is_closed || rules.trace != nullptr) {
    size += prepare_next_arrival(emitter);
  } else if (rules.has_phases) {
    const double gap = rules.draws->phases[emitter.step].gaps->next();
    emitter.gap = {state_.now + gap, gap};
  } else {
    const double gap = draws_.gap(source);
    emitter.gap = {state_.now + gap, gap};
  }
  state_.calendar.set(layout_.first_source_slot + index,
                      std::min(emitter.gap.end, snapped(emitter.phase.end)));

  Variates* const batches = rules.draws->batches;
  const auto batch = batches != nullptr ? static_cast<std::uint64_t>(batches->next()) : rules.batch;
  for (std::uint64_t i = 0; i < batch; ++i) {
    if (rules.draws->sizes != nullptr) size = rules.draws->sizes->next();
    take(source, size);
  }
  events_ += std::max<std::uint64_t>(batch, 1);
}

}  // namespace relsim::queue
