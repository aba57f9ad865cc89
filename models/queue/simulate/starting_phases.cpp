#include "models/queue/simulate/starting_phases.hpp"

namespace relsim::queue {
namespace {

template <class Phase>
Cycle cycle_of_phases(const std::vector<Phase>& phases) {
  double fixed = 0;
  for (const Phase& phase : phases) fixed += phase.lasts.constant_value().value_or(0);
  Cycle cycle = Cycle::fixed(fixed);
  double variance = 0;
  bool on_lattice = true;
  for (const Phase& phase : phases) {
    if (phase.lasts.constant_value()) continue;
    const Law step = Law::constant(cycle.span);
    const Cycle longer = Cycle::of({&step, &phase.lasts});
    on_lattice &= longer.span > 0;
    variance += phase.lasts.variance();
    cycle.mean += phase.lasts.mean();
    cycle.span = on_lattice ? longer.span : 0;
    cycle.keeps_phase &= longer.keeps_phase;
  }
  cycle.keeps_phase |= keeps_phase(variance, cycle.mean);
  return cycle;
}

Cycle cycle_of_source(const ArrivalProcess& arrivals) {
  if (arrivals.trace) return Cycle::fixed(arrivals.repeat_every);
  return arrivals.phases.empty() ? Cycle::of({&arrivals.gap}) : cycle_of_phases(arrivals.phases);
}

}  // namespace

StartingPhases::StartingPhases(const Spec& spec) {
  std::vector<Cycle> cycles;
  // Like cycles stay in step with one another, unless they drift apart slowly.
  const auto add = [&](const Cycle& cycle, Target::Kind kind, std::size_t index,
                       std::int64_t count) {
    const std::int64_t in_step = cycle.keeps_phase && cycle.span < cycle.mean ? 1 : count;
    for (std::int64_t first = 0; first < count; first += in_step) {
      cycles.push_back(cycle);
      targets_.push_back({kind, index, first, in_step});
    }
  };
  for (std::size_t index = 0; index < spec.sources.size(); ++index) {
    const ArrivalProcess& arrivals = spec.sources[index].arrivals;
    const Cycle cycle = cycle_of_source(arrivals);
    keeps_first_ |= arrivals.first && !arrivals.first->constant_value() &&
                    (cycle.keeps_phase || cycle.span > 0);
    // The items of a population keep no time of their own, since the stations hold them up.
    if (arrivals.is_closed && arrivals.phases.empty()) continue;
    add(cycle, Target::Kind::sources, index, arrivals.count);
  }
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    const Station& station = spec.stations[index];
    if (station.clocked()) add(Cycle::fixed(station.service.mean()), Target::Kind::clock, index, 1);
    if (!station.phases.empty())
      add(cycle_of_phases(station.phases), Target::Kind::schedule, index, 1);
    if (!station.breakdown) continue;
    add(Cycle::of({&station.breakdown->life, &station.breakdown->repair}), Target::Kind::breakdowns,
        index, station.servers);
  }
  phases_ = Phases(std::move(cycles));
}

void StartingPhases::apply(Network& network, double stratum, Stream& stream) const {
  if (!phases_.matter()) return;
  const std::vector<double> delays = phases_.delays(stratum, stream);
  const Layout& layout = network.layout();
  for (std::size_t i = 0; i < targets_.size(); ++i) {
    const auto& [kind, index, first, count] = targets_[i];
    if (kind == Target::Kind::clock) {
      network.put_off_clock(index, delays[i]);
      continue;
    }
    const std::size_t slot = kind == Target::Kind::sources ? layout.slot_of_source(index)
                             : kind == Target::Kind::schedule
                                 ? layout.rules[index].phase_slot
                                 : layout.stations[index].first_breakdown;
    for (std::int64_t each = first; each < first + count; ++each)
      network.put_off(slot + each, delays[i]);
  }
}

}  // namespace relsim::queue
