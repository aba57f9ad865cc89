#include "models/queue/simulate/recurrence.hpp"

#include <algorithm>

namespace relsim::queue {

std::optional<double> run_to_recurrence(const Spec& spec, Network& network,
                                        const Deadline& deadline) {
  constexpr double usual_max_events = 1 << 21;
  /// One round of a trace or a schedule may have so many arrivals, and so many rounds are tried.
  constexpr double max_arrivals_per_cycle = 1 << 25;
  constexpr double events_per_arrival_of_a_cycle = 2 * 8;
  // The state is looked at once in the slowest cycle. With only populations, any instant will do.
  const auto cycle = [](const Source& source) {
    const ArrivalProcess& arrivals = source.arrivals;
    return arrivals.is_closed || arrivals.is_silent() ? 0 : arrivals.mean_cycle();
  };
  const auto slowest = std::ranges::max_element(spec.sources, {}, cycle);
  const double step = std::max(cycle(*slowest), spec.longest_cycle());
  const double arrivals_per_cycle = spec.longest_cycle() * spec.activity();
  const double max_events =
      std::max(usual_max_events, events_per_arrival_of_a_cycle * arrivals_per_cycle);
  if (step * spec.activity() > max_events || arrivals_per_cycle > max_arrivals_per_cycle)
    return std::nullopt;
  const std::size_t slot =
      network.layout().slot_of_source(static_cast<std::size_t>(slowest - spec.sources.begin()));
  const SimulationState& state = network.state();
  const auto next_look = [&] {
    if (step == 0) return state.calendar.next_time() - state.now;
    const bool is_an_arrival = step == cycle(*slowest) && slowest->arrivals.is_renewal();
    return is_an_arrival ? state.calendar.time_of(slot) - state.now : step;
  };

  const auto has_events_left = [&] { return static_cast<double>(network.events()) < max_events; };
  for (std::uint64_t patience = 1; has_events_left() && patience < (1 << 22); patience *= 2) {
    const SimulationState earlier = state;
    network.clear_tallies();
    double passed = 0;
    for (std::uint64_t steps = 1; steps <= patience && has_events_left(); ++steps) {
      const double duration = next_look();
      network.run(duration, deadline);
      if (network.is_halted()) return std::nullopt;
      passed = step > 0 ? static_cast<double>(steps) * step : passed + duration;
      if (passed > 0 && state.repeats(earlier, spec, network.layout())) return passed;
    }
  }
  return std::nullopt;
}

}  // namespace relsim::queue
