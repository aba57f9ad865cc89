#include "models/queue/simulate/recurrence.hpp"

#include <algorithm>

namespace relsim::queue {
namespace {

/// The slowest thing that comes round whatever the items do. The state is looked at once in each of
/// its rounds, just after one of its events.
struct Metronome {
  double cycle = 0;  ///< It is 0 if there are only populations; any instant will then do.
  std::size_t slot = 0;
  bool has_one_event = false;
};

Metronome slowest_metronome(const Spec& spec, const Layout& layout) {
  Metronome slowest;
  for (std::size_t index = 0; index < spec.sources.size(); ++index) {
    const ArrivalProcess& arrivals = spec.sources[index].arrivals;
    if (arrivals.is_silent() || (arrivals.is_closed && arrivals.phases.empty())) continue;
    if (arrivals.mean_cycle() > slowest.cycle)
      slowest = {arrivals.mean_cycle(), layout.slot_of_source(index), arrivals.is_renewal()};
  }
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    double cycle = 0;
    for (const StationPhase& phase : spec.stations[index].phases) cycle += phase.lasts.mean();
    if (cycle > slowest.cycle) slowest = {cycle, layout.rules[index].phase_slot};
  }
  return slowest;
}

/// Returns the time that a round takes.
double run_one_round(Network& network, const Metronome& metronome, const Deadline& deadline) {
  const SimulationState& state = network.state();
  const auto until_its_event = [&] { return state.calendar.time_of(metronome.slot) - state.now; };
  if (metronome.cycle == 0) {
    const double duration = state.calendar.next_time() - state.now;
    network.run(duration, deadline);
    return duration;
  }
  if (metronome.has_one_event) {
    network.run(until_its_event(), deadline);
    return metronome.cycle;
  }
  // Over a long trace the clock's errors add up, so the round ends at the event and not by the
  // clock.
  const double margin = 1e-11 * metronome.cycle;
  network.run(metronome.cycle - margin, deadline);
  if (until_its_event() > 2 * margin) network.run(margin, deadline);
  for (double left = 2 * margin; until_its_event() <= left && !network.is_halted();) {
    left -= until_its_event();
    network.run(until_its_event(), deadline);
  }
  return metronome.cycle;
}

}  // namespace

bool may_repeat_itself(const Spec& spec) {
  const auto overloaded = [&](const Station& station) { return spec.overloaded(station); };
  return spec.deterministic && std::ranges::none_of(spec.stations, overloaded);
}

std::optional<double> run_to_recurrence(const Spec& spec, Network& network,
                                        const Deadline& deadline) {
  constexpr double usual_max_events = 1 << 21;
  constexpr std::uint64_t max_rounds = 1 << 22;
  /// One round of a trace or a schedule may have so many arrivals, and so many rounds are tried.
  constexpr double max_arrivals_per_cycle = 1 << 25;
  constexpr double events_per_arrival_of_a_cycle = 2 * 8;
  const Metronome metronome = slowest_metronome(spec, network.layout());
  const double arrivals_per_cycle = spec.longest_cycle() * spec.activity();
  const double max_events =
      std::max(usual_max_events, events_per_arrival_of_a_cycle * arrivals_per_cycle);
  if (metronome.cycle * spec.activity() > max_events || arrivals_per_cycle > max_arrivals_per_cycle)
    return std::nullopt;

  const SimulationState& state = network.state();
  if (metronome.cycle > 0 && !metronome.has_one_event)
    network.run(state.calendar.time_of(metronome.slot), deadline);
  const auto has_events_left = [&] { return static_cast<double>(network.events()) < max_events; };
  for (std::uint64_t patience = 1; has_events_left() && patience < max_rounds; patience *= 2) {
    const SimulationState earlier = state;
    network.clear_tallies();
    double passed = 0;
    for (std::uint64_t rounds = 1; rounds <= patience && has_events_left(); ++rounds) {
      const double duration = run_one_round(network, metronome, deadline);
      if (network.is_halted()) return std::nullopt;
      passed = metronome.cycle > 0 ? static_cast<double>(rounds) * duration : passed + duration;
      if (passed > 0 && state.repeats(earlier, spec, network.layout())) return passed;
    }
  }
  return std::nullopt;
}

}  // namespace relsim::queue
