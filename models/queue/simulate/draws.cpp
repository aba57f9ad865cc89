#include "models/queue/simulate/draws.hpp"

#include <algorithm>

namespace relsim::queue {
namespace {

enum Purpose : std::uint64_t {
  for_gaps,
  for_services,
  for_routes,
  for_lives,
  for_repairs,
  for_pools,
  for_choices
};

std::vector<const Law*> services_and_gaps(const Spec& spec) {
  std::vector<const Law*> laws;
  laws.reserve(spec.stations.size() + spec.sources.size());
  for (const Station& station : spec.stations) laws.push_back(&station.service);
  for (const Source& source : spec.sources) laws.push_back(&source.arrivals.gap);
  return laws;
}

}  // namespace

Draws::Draws(const Spec& spec) : pools_(services_and_gaps(spec)), first_gap_(spec.stations.size()) {
  const std::size_t purposes = spec.sources.size() + spec.stations.size();
  for (const Source& source : spec.sources) gaps_.emplace_back(source.arrivals.gap, purposes);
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

bool Draws::let_force(const Spec& spec, const std::vector<std::size_t>& stations) {
  /// A route is rare if it is taken so much less often than the commonest way on.
  constexpr double rare_route = 1.0 / 32;
  /// With more servers than this, no single long service holds up much.
  constexpr std::int64_t max_servers = 64;
  pools_ = Pools();
  bool is_rare = false;
  const auto force_long = [&](Variates& variates) {
    variates.let_force(Tail::upper(variates.law()), choices_);
    is_rare |= variates.forced_tail() != nullptr;
  };
  for (const std::size_t index : stations) {
    const Station& station = spec.stations[index];
    // Any tail that falls more slowly than an exponential one comes to decide a large buffer's
    // loss.
    const bool is_subexponential = station.service.is_lognormal();
    if (station.servers <= max_servers && station.service_of.empty() &&
        (has_long_tail(station.service) || is_subexponential)) {
      force_long(services_[index]);
    }
    if (station.breakdown) force_long(breakdowns_[index]->repair);
    double commonest = station.leaving;
    for (const Route& route : station.next) commonest = std::max(commonest, route.probability);
    for (const Route& route : station.next) {
      if (route.probability >= rare_route * commonest) continue;
      rare_routes_.resize(spec.stations.size());
      rare_routes_[index].targets.push_back(route.to);
      rare_routes_[index].chances.push_back(route.probability);
      is_rare = true;
    }
  }
  return is_rare;
}

std::optional<std::size_t> Draws::unforced_route(std::size_t station) {
  Router& router = routers_[station];
  // A router has no room for Boost's engine, so all routers then share that of the choices.
  const bool uses_boost = choices_.sampler() == Sampler::boost;
  return route_at(router, uses_boost ? choices_.uniform() : router.uniforms.next());
}

std::optional<std::size_t> Draws::forcible_route(std::size_t station) {
  if (rare_routes_.empty()) return unforced_route(station);
  const RareRoutes& rare = rare_routes_[station];
  if (const auto pick = choices_.rare_alternative(rare.chances)) return rare.targets[*pick];
  std::optional<std::size_t> next = unforced_route(station);
  while (next && std::ranges::count(rare.targets, *next) > 0) next = unforced_route(station);
  return next;
}

void Draws::restart(StreamAddress address) {
  has_plain_routes_ = rare_routes_.empty() && address.sampler() == Sampler::batch;
  choices_.restart(address / for_choices);
  if (pools_.in_use()) pools_.restart(address / for_pools);
  for (std::size_t source = 0; source < gaps_.size(); ++source) {
    gaps_[source].restart(address / for_gaps / source);
  }
  for (std::size_t station = 0; station < services_.size(); ++station) {
    services_[station].restart(address / for_services / station);
    Router& router = routers_[station];
    if (router.end_route > router.first_route)
      router.uniforms = Uniforms((address / for_routes / station).words());
    if (!breakdowns_[station]) continue;
    breakdowns_[station]->life.restart(address / for_lives / station);
    breakdowns_[station]->repair.restart(address / for_repairs / station);
  }
}

}  // namespace relsim::queue
