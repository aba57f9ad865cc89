#include "models/queue/simulate/rare/tilted_sources.hpp"

#include <cmath>

#include "sim/random/conditional.hpp"

namespace relsim::queue {

TiltedSources::TiltedSources(const Spec& spec, const QueueGrowth& growth, double rounding,
                             double resolution)
    : state_{Calendar(1)}, branch_{Calendar(1)}, rounding_(rounding), resolution_(resolution) {
  for (const SourceGrowth& source : growth.sources) {
    const ArrivalProcess& arrivals = spec.sources[source.source].arrivals;
    state_.senders.insert(state_.senders.end(), static_cast<std::size_t>(arrivals.count),
                          {.source = static_cast<std::uint32_t>(draws_.size())});
    std::vector<PhaseDraws>& phases = draws_.emplace_back(source.phases.size());
    if (arrivals.phases.empty()) phases[0].gaps.emplace(arrivals.gap, source.phases[0].gap_slope);
    for (std::size_t i = 0; i < arrivals.phases.size(); ++i) {
      const SourcePhase& phase = arrivals.phases[i];
      phases[i].lasts.emplace(phase.lasts, source.phases[i].length_slope);
      if (phase.gap) phases[i].gaps.emplace(*phase.gap, source.phases[i].gap_slope);
    }
  }
  state_.calendar = Calendar(state_.senders.size());
}

void TiltedSources::start(StreamAddress address) {
  std::uint64_t purpose = 0;
  stream_ = Stream(address / purpose++);
  for (std::vector<PhaseDraws>& phases : draws_) {
    for (PhaseDraws& phase : phases) {
      if (phase.lasts) phase.lasts->restart(address / purpose++);
      if (phase.gaps) phase.gaps->restart(address / purpose++);
    }
  }
  state_.now = 0;
  is_tilted_ = false;
  for (Sender& sender : state_.senders) {
    sender.step = 0;
    begin_phase(sender);
  }
  set_all_timers();
}

void TiltedSources::set_all_timers() {
  for (std::size_t slot = 0; slot < state_.senders.size(); ++slot) {
    const Sender& sender = state_.senders[slot];
    state_.calendar.preset(
        slot, std::max(state_.now, std::min(sender.gap.timer.end, sender.phase.timer.end)));
  }
  state_.calendar.rebuild();
}

void TiltedSources::begin_phase(Sender& sender) {
  PhaseDraws& draws = phase_of(sender);
  sender.gap = sender.phase = {};
  if (draws.lasts) begin(sender.phase, *draws.lasts);
  if (draws.gaps) begin(sender.gap, *draws.gaps);
}

void TiltedSources::change_phase() {
  const std::size_t slot = state_.calendar.next_slot();
  Sender& sender = state_.senders[slot];
  state_.now = next_time();
  // Of a gap that is dropped, it only matters that it had not ended.
  if (sender.gap.is_tilted) {
    const Tilt& tilt = phase_of(sender).gaps->tilt();
    log_ratio_ += tilt.log_likelihood_beyond(age_of(sender.gap) + rounding_) -
                  tilt.log_likelihood(sender.gap.timer.length);
  }
  if (++sender.step == draws_[sender.source].size()) sender.step = 0;
  begin_phase(sender);
  state_.calendar.set(slot, std::min(sender.gap.timer.end, sender.phase.timer.end));
}

double TiltedSources::rebase() {
  const double origin = next_time();
  for (Sender& sender : state_.senders) {
    sender.gap.timer.end -= origin;
    sender.phase.timer.end -= origin;
  }
  state_.now = 0;
  set_all_timers();
  return origin;
}

/// Draws a time in progress anew under the laws now in force, given its age.
void TiltedSources::switch_law(Pending& pending, std::optional<TiltedVariates>& variates) {
  if (!variates || variates->is_plain() || pending.is_tilted == is_tilted_) return;
  const double age = age_of(pending);
  Variates& draws = variates->variates(is_tilted_);
  const std::optional<double> length =
      redraw(draws, {pending.timer.length, age}, resolution_, stream_);
  if (!length) {
    pending.is_tilted = false;
    return;
  }
  const Tilt& tilt = variates->tilt();
  const double known =
      tilt.log_likelihood_beyond(draws.law().exponential_rate() ? age : age + resolution_);
  log_ratio_ += is_tilted_ ? tilt.log_likelihood(*length) - known
                           : known - tilt.log_likelihood(pending.timer.length);
  pending = {{state_.now + (*length - age), *length}, is_tilted_};
}

void TiltedSources::branch_off() {
  state_.now = next_time();
  branch_ = state_;
  is_tilted_ = true;
  log_ratio_ = 0;
  const Sender* const arriving = &state_.senders[state_.calendar.next_slot()];
  for (Sender& sender : state_.senders) {
    switch_law(sender.phase, phase_of(sender).lasts);
    if (&sender != arriving) switch_law(sender.gap, phase_of(sender).gaps);
  }
  set_all_timers();
}

double TiltedSources::end_tilt() {
  is_tilted_ = false;
  for (Sender& sender : state_.senders) {
    switch_law(sender.phase, phase_of(sender).lasts);
    switch_law(sender.gap, phase_of(sender).gaps);
  }
  set_all_timers();
  return std::exp(log_ratio_);
}

void TiltedSources::return_to_branch() {
  is_tilted_ = false;
  std::swap(state_, branch_);
}

}  // namespace relsim::queue
