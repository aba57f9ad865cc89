#pragma once

#include <optional>
#include <vector>

#include "models/queue/spec.hpp"
#include "sim/random/variates.hpp"

namespace relsim::queue {

/// The random numbers of a network, with a stream for each purpose.
class Draws {
 public:
  explicit Draws(const Spec& spec);

  void restart(StreamAddress address);

  double gap(std::size_t source) { return gaps_[source].next(); }
  double service(std::size_t station) { return services_[station].next(); }
  double life(std::size_t station) { return breakdowns_[station]->life.next(); }
  double repair(std::size_t station) { return breakdowns_[station]->repair.next(); }

  Variates& gaps(std::size_t source) { return gaps_[source]; }
  Variates& services(std::size_t station) { return services_[station]; }
  Variates& lives(std::size_t station) { return breakdowns_[station]->life; }
  Variates& repairs(std::size_t station) { return breakdowns_[station]->repair; }

  /// The station that a served item goes to, if any.
  std::optional<std::size_t> route(std::size_t station) {
    Router& router = routers_[station];
    double chance = router.stream.uniform();
    for (std::size_t index = router.first_route; index < router.end_route; ++index) {
      chance -= routes_[index].probability;
      if (chance < 0) return routes_[index].to;
    }
    return std::nullopt;
  }

 private:
  struct BreakdownDraws {
    Variates life;
    Variates repair;
  };

  struct Router {
    std::size_t first_route;
    std::size_t end_route;
    Stream stream;
  };

  std::vector<Variates> gaps_;
  std::vector<Variates> services_;
  std::vector<std::optional<BreakdownDraws>> breakdowns_;
  std::vector<Router> routers_;
  std::vector<Route> routes_;
};

}  // namespace relsim::queue
