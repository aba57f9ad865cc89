#include <algorithm>

#include <fmt/core.h>

#include "models/queue/explain/figures.hpp"

namespace relsim::queue {
namespace {

/// Returns a source whose phases follow the clock, and can so be taken for the station's own.
const Source* scheduled_source(const Spec& spec, const Station& station) {
  if (station.clocked() || station.servers == unlimited || station.order == Order::shared)
    return nullptr;
  const auto is_fixed = [](const SourcePhase& phase) {
    return phase.lasts.constant_value().has_value();
  };
  for (const std::size_t index : station.sources) {
    const ArrivalProcess& arrivals = spec.sources[index].arrivals;
    const auto sending = std::ranges::count_if(
        arrivals.phases, [](const SourcePhase& phase) { return phase.gap.has_value(); });
    if (sending > 1 && !arrivals.first && std::ranges::all_of(arrivals.phases, is_fixed))
      return &spec.sources[index];
  }
  return nullptr;
}

}  // namespace

void add_phase_table(Explanation& explanation, Probe& probe, std::size_t index) {
  constexpr double events = 1'000'000;
  constexpr std::size_t max_phases = 168;
  const Station& station = probe.spec().stations[index];
  PhaseTable table{station.name, station.name};
  std::vector<StationPhase> phases = station.phases;
  if (const Source* source = phases.empty() ? scheduled_source(probe.spec(), station) : nullptr) {
    table.schedule = source->name;
    for (const SourcePhase& phase : source->arrivals.phases)
      phases.push_back({phase.name, phase.lasts, station.servers});
  }
  if (phases.size() < 2) return;

  std::vector<Metric> metrics;
  const auto ask = [&](bool applies, Metric metric, const char* name) {
    if (!applies) return;
    metrics.push_back(metric);
    table.measures.emplace_back(name);
  };
  ask(true, Metric::wait, "wait");
  ask(station.patience.has_value(), Metric::abandoned, "abandoned");
  ask(station.can_fill(), Metric::loss, "loss");
  Probe::Group measures;
  for (std::size_t phase = 0; phase < std::min(phases.size(), max_phases); ++phase) {
    table.rows.push_back({phases[phase].name, phases[phase].servers});
    for (const Metric metric : metrics)
      measures.push_back({.metric = metric, .station = index, .phase = phase});
  }
  const Probe::Values found =
      probe.find({measures}, events, [&](Spec& spec) { spec.stations[index].phases = phases; })[0];
  for (std::size_t i = 0; i < found.size(); ++i)
    table.rows[i / metrics.size()].values.push_back(found[i]);
  const bool has_values = std::ranges::any_of(found, &std::optional<Amount>::has_value);
  if (!has_values || phases.size() > max_phases) {
    explanation.left_out.push_back(
        has_values
            ? fmt::format("Only the first {} phases of `{}` are shown.", max_phases, table.schedule)
            : fmt::format("Nothing was found of `{}` by phase{}.", station.name,
                          probe.simulates() ? "" : "; `relsim run` simulates it"));
  }
  if (has_values) explanation.queues.phases.push_back(std::move(table));
}

}  // namespace relsim::queue
