#pragma once

#include <optional>
#include <vector>

#include "models/queue/spec.hpp"
#include "sim/random/pools.hpp"

namespace relsim::queue {

/// The random numbers of a network, with a stream for each purpose.
class Draws {
 public:
  explicit Draws(const Spec& spec);

  void restart(StreamAddress address);

  /// Lets the choices force the long services, long repairs and rare routes of these stations.
  /// Returns whether any choice can now have a rare outcome.
  bool let_force(const Spec& spec, const std::vector<std::size_t>& stations);
  Choices& choices() { return choices_; }
  /// The first purpose of a network's address that these draws leave free.
  static constexpr std::uint64_t free_purpose = 7;

  double gap(std::size_t source) {
    return pools_.in_use() ? pools_.next(purpose_of_gaps(source)) : gaps_[source].next();
  }
  double service(std::size_t station) {
    return pools_.in_use() ? pools_.next(station) : services_[station].next();
  }
  double life(std::size_t station) { return breakdowns_[station]->life.next(); }
  double repair(std::size_t station) { return breakdowns_[station]->repair.next(); }

  Variates& gaps(std::size_t source) { return gaps_[source]; }
  Variates& services(std::size_t station) { return services_[station]; }
  [[nodiscard]] const Variates& services(std::size_t station) const { return services_[station]; }
  [[nodiscard]] const Variates& repairs(std::size_t station) const {
    return breakdowns_[station]->repair;
  }
  Variates& lives(std::size_t station) { return breakdowns_[station]->life; }
  Variates& repairs(std::size_t station) { return breakdowns_[station]->repair; }

  /// The station that a served item goes to, if any.
  std::optional<std::size_t> route(std::size_t station) {
    if (!has_plain_routes_) return forcible_route(station);
    Router& router = routers_[station];
    return route_at(router, router.uniforms.next());
  }

  /// A station's services are the purpose of its own number.
  [[nodiscard]] const Pools& pools() const { return pools_; }
  [[nodiscard]] std::size_t purpose_of_gaps(std::size_t source) const {
    return first_gap_ + source;
  }

  [[gnu::always_inline]] void prefetch_router(std::size_t station) const {
    __builtin_prefetch(&routers_[station]);
  }
  /// This reads the router.
  [[gnu::always_inline]] void prefetch_routes(std::size_t station) const {
    __builtin_prefetch(routes_.data() + routers_[station].first_route);
  }

 private:
  struct BreakdownDraws {
    Variates life;
    Variates repair;
  };

  struct Router {
    std::uint32_t first_route;
    std::uint32_t end_route;
    Uniforms uniforms;
  };

  struct RareRoutes {
    std::vector<std::size_t> targets;
    std::vector<double> chances;
  };

  [[nodiscard]] std::optional<std::size_t> route_at(const Router& router, double chance) const {
    for (std::size_t index = router.first_route; index < router.end_route; ++index) {
      chance -= routes_[index].probability;
      if (chance < 0) return routes_[index].to;
    }
    return std::nullopt;
  }
  std::optional<std::size_t> unforced_route(std::size_t station);
  std::optional<std::size_t> forcible_route(std::size_t station);

  Pools pools_;  ///< For the services, and then the gaps.
  std::size_t first_gap_;
  std::vector<Variates> gaps_;
  std::vector<Variates> services_;
  std::vector<std::optional<BreakdownDraws>> breakdowns_;
  std::vector<Router> routers_;
  std::vector<Route> routes_;
  std::vector<RareRoutes> rare_routes_;  ///< By station, if any has routes that can be forced.
  bool has_plain_routes_ = true;  ///< No route can be forced, and the sampler is the default.
  Choices choices_;
};

}  // namespace relsim::queue
