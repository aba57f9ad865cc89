#include "models/queue/simulate/items/item_draws.hpp"

namespace relsim::queue {
namespace {

enum ItemPurpose : std::uint64_t {
  for_firsts,
  for_batches,
  for_sizes,
  for_source_phases,
  for_phase_gaps,
  for_patience,
  for_station_phases,
  for_own_services,
};

struct Wish {
  const Law* law;
  std::uint64_t purpose;
  Variates** pointer;
};

}  // namespace

ItemDraws::ItemDraws(const Spec& spec)
    : sources_(spec.sources.size()), stations_(spec.stations.size()) {
  std::vector<Wish> wishes;
  const auto wish = [&](const Law& law, Variates*& pointer, ItemPurpose purpose,
                        std::uint64_t owner, std::uint64_t part = 0) {
    wishes.push_back({&law, purpose << 48 | owner << 24 | part, &pointer});
  };
  for (std::size_t index = 0; index < sources_.size(); ++index) {
    const Source& source = spec.sources[index];
    const ArrivalProcess& arrivals = source.arrivals;
    OfSource& own = sources_[index];
    if (arrivals.first) wish(*arrivals.first, own.first, for_firsts, index);
    if (arrivals.random_batch) wish(*arrivals.random_batch, own.batches, for_batches, index);
    const bool replays_sizes = arrivals.trace && arrivals.trace->size_law();
    if (source.size && !source.size->constant_value() && !replays_sizes)
      wish(*source.size, own.sizes, for_sizes, index);
    own.phases.resize(arrivals.phases.size());
    for (std::size_t i = 0; i < own.phases.size(); ++i) {
      const SourcePhase& phase = arrivals.phases[i];
      wish(phase.lasts, own.phases[i].lasts, for_source_phases, index, i);
      if (phase.gap) wish(*phase.gap, own.phases[i].gaps, for_phase_gaps, index, i);
    }
  }
  for (std::size_t index = 0; index < stations_.size(); ++index) {
    const Station& station = spec.stations[index];
    OfStation& own = stations_[index];
    if (station.patience) wish(*station.patience, own.patience, for_patience, index);
    own.phases.resize(station.phases.size());
    for (std::size_t i = 0; i < own.phases.size(); ++i)
      wish(station.phases[i].lasts, own.phases[i], for_station_phases, index, i);
    if (station.bandwidth || station.service_of.empty()) continue;
    own.services.resize(spec.sources.size());
    for (const auto& [source, law] : station.service_of)
      wish(law, own.services[source], for_own_services, index, source);
  }
  all_.reserve(wishes.size());
  for (const Wish& each : wishes) {
    *each.pointer = &all_.emplace_back(*each.law, wishes.size());
    purposes_.push_back(each.purpose);
  }
}

void ItemDraws::restart(StreamAddress address) {
  for (std::size_t i = 0; i < all_.size(); ++i) all_[i].restart(address / purposes_[i]);
}

bool ItemDraws::let_force(const Spec& spec, const std::vector<std::size_t>& stations,
                          Choices& choices) {
  bool is_rare = false;
  const auto force_large = [&](Variates* variates) {
    if (variates == nullptr || variates->forced_tail() != nullptr) return;
    if (!has_long_tail(variates->law()) && !variates->law().is_lognormal()) return;
    variates->let_force(Tail::upper(variates->law()), choices);
    is_rare |= variates->forced_tail() != nullptr;
  };
  for (const std::size_t index : stations) {
    for (Variates* services : stations_[index].services) force_large(services);
    for (const std::size_t source : spec.stations[index].sources) {
      force_large(sources_[source].batches);
      force_large(sources_[source].sizes);
    }
  }
  return is_rare;
}

}  // namespace relsim::queue
