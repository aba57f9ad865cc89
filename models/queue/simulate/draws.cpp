#include "models/queue/simulate/draws.hpp"

namespace relsim::queue {
namespace {

enum Purpose : std::uint64_t {
  for_gaps,
  for_services,
  for_routes,
  for_lives,
  for_repairs,
  for_pools
};

std::vector<const Law*> services_and_gaps(const Spec& spec) {
  std::vector<const Law*> laws;
  laws.reserve(spec.stations.size() + spec.sources.size());
  for (const Station& station : spec.stations) laws.push_back(&station.service);
  for (const Source& source : spec.sources) laws.push_back(&source.every);
  return laws;
}

}  // namespace

Draws::Draws(const Spec& spec) : pools_(services_and_gaps(spec)), first_gap_(spec.stations.size()) {
  const std::size_t purposes = spec.sources.size() + spec.stations.size();
  for (const Source& source : spec.sources) gaps_.emplace_back(source.every, purposes);
  for (const Station& station : spec.stations) {
    services_.emplace_back(station.service, purposes);
    const auto first_route = static_cast<std::uint32_t>(routes_.size());
    routes_.insert(routes_.end(), station.next.begin(), station.next.end());
    routers_.push_back({first_route, static_cast<std::uint32_t>(routes_.size()), Uniforms()});
    // Rounding must not let an item slip past the last route.
    if (station.leaving == 0) routes_.back().probability = 1;
    breakdowns_.emplace_back();
    if (!station.breakdown) continue;
    breakdowns_.back().emplace(BreakdownDraws{Variates(station.breakdown->life, purposes),
                                              Variates(station.breakdown->repair, purposes)});
  }
}

void Draws::restart(StreamAddress address) {
  if (pools_.in_use()) pools_.restart(address / for_pools);
  for (std::size_t source = 0; source < gaps_.size(); ++source) {
    gaps_[source].restart(address / for_gaps / source);
  }
  for (std::size_t station = 0; station < services_.size(); ++station) {
    services_[station].restart(address / for_services / station);
    Router& router = routers_[station];
    if (router.end_route > router.first_route)
      router.uniforms = Uniforms(address / for_routes / station);
    if (!breakdowns_[station]) continue;
    breakdowns_[station]->life.restart(address / for_lives / station);
    breakdowns_[station]->repair.restart(address / for_repairs / station);
  }
}

}  // namespace relsim::queue
