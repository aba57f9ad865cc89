#include "models/queue/solve/chain/markov_source.hpp"

#include <fmt/core.h>

#include "models/queue/solve/chain/timetable.hpp"
#include "sim/exact/solution.hpp"

namespace relsim::queue {

MarkovSource::MarkovSource(const Source& source, bool is_transient) {
  const ArrivalProcess& arrivals = source.arrivals;
  const auto stages_of = [&](const Law& law, std::string_view what) {
    return PhaseType(law, fmt::format("{} of `{}`", what, source.name));
  };
  constexpr std::string_view gap = "the time between items";
  if (arrivals.phases.empty())
    add_phase({}, stages_of(arrivals.gap, gap), true, arrivals.is_closed);
  const bool is_scheduled = !fixed_lengths(arrivals.phases).empty();
  if (is_scheduled && arrivals.first) {
    throw NoExact(fmt::format("`first` shifts the phases of fixed length of `{}`", source.name));
  }
  for (const SourcePhase& phase : arrivals.phases) {
    add_phase(is_scheduled ? PhaseType() : stages_of(phase.lasts, "the length of a phase"),
              phase.gap ? stages_of(*phase.gap, gap) : PhaseType(),
              &phase == &arrivals.phases.back(), arrivals.is_closed);
  }
  if (!is_scheduled) states_at_a_time_ = states();
  if (!is_transient || !arrivals.first) return;
  start_ = states();
  const PhaseType first = stages_of(*arrivals.first, "the time to the first item");
  for (int stage = 0; stage < first.stages(); ++stage) {
    std::vector<Move>& moves = moves_.emplace_back();
    for (const auto& [to, rate] : first.from(stage)) {
      const bool sends = to == PhaseType::done;
      moves.push_back({!sends ? start_ + to : arrivals.is_closed ? inside : 0, rate, sends});
    }
  }
}

void MarkovSource::add_phase(const PhaseType& lasts, const PhaseType& gap, bool is_last,
                             bool is_closed) {
  constexpr double max_states = 400'000;
  if (states() + static_cast<double>(lasts.stages()) * gap.stages() > max_states) {
    throw NoExact("the phases of a source have too many stages");
  }
  const int first = starts_.emplace_back(states());
  const int next_phase = is_last ? 0 : first + lasts.stages() * gap.stages();
  const auto state_of = [&](int length_stage, int gap_stage) {
    return first + length_stage * gap.stages() + gap_stage;
  };
  for (int length_stage = 0; length_stage < lasts.stages(); ++length_stage) {
    for (int gap_stage = 0; gap_stage < gap.stages(); ++gap_stage) {
      std::vector<Move>& moves = moves_.emplace_back();
      for (const auto& [to, rate] : gap.from(gap_stage)) {
        const bool sends = to == PhaseType::done;
        moves.push_back(
            {sends && is_closed ? inside : state_of(length_stage, sends ? 0 : to), rate, sends});
      }
      for (const auto& [to, rate] : lasts.from(length_stage)) {
        moves.push_back(
            {to == PhaseType::done ? next_phase : state_of(to, gap_stage), rate, false});
      }
    }
  }
}

}  // namespace relsim::queue
