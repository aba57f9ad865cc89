#include "models/queue/simulate/starting_phases.hpp"

namespace relsim::queue {

StartingPhases::StartingPhases(const Spec& spec) {
  std::vector<Cycle> cycles;
  for (std::size_t index = 0; index < spec.sources.size(); ++index) {
    cycles.push_back(Cycle::of({&spec.sources[index].arrivals.gap}));
    targets_.push_back({Target::Kind::source, index});
  }
  for (std::size_t index = 0; index < spec.stations.size(); ++index) {
    const Station& station = spec.stations[index];
    if (station.clocked()) {
      cycles.push_back(Cycle::fixed(station.service.mean()));
      targets_.push_back({Target::Kind::clock, index});
    }
    if (!station.breakdown) continue;
    const Cycle cycle = Cycle::of({&station.breakdown->life, &station.breakdown->repair});
    const std::int64_t in_step = cycle.keeps_phase && cycle.span < cycle.mean ? 1 : station.servers;
    for (std::int64_t first = 0; first < station.servers; first += in_step) {
      cycles.push_back(cycle);
      targets_.push_back({Target::Kind::breakdowns, index, first, in_step});
    }
  }
  phases_ = Phases(std::move(cycles));
}

void StartingPhases::apply(Network& network, double stratum, Stream& stream) const {
  if (!matter()) return;
  const std::vector<double> delays = phases_.delays(stratum, stream);
  const Layout& layout = network.layout();
  for (std::size_t i = 0; i < targets_.size(); ++i) {
    const auto& [kind, index, first_server, servers] = targets_[i];
    if (kind == Target::Kind::source) network.put_off(layout.slot_of_source(index), delays[i]);
    if (kind == Target::Kind::clock) network.put_off_clock(index, delays[i]);
    for (std::int64_t server = first_server; server < first_server + servers; ++server) {
      network.put_off(layout.stations[index].first_breakdown + server, delays[i]);
    }
  }
}

}  // namespace relsim::queue
