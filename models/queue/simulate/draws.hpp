#pragma once

#include <optional>
#include <utility>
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

  /// The station that a served item goes to, if any.
  std::optional<std::size_t> route(std::size_t station) {
    const Station& from = spec_.stations[station];
    if (from.leaving == 0 && from.next.size() == 1) return from.next.front().to;
    double chance = routes_[station].uniform();
    for (const Route& route : from.next) {
      chance -= route.probability;
      if (chance < 0) return route.to;
    }
    return std::nullopt;
  }

 private:
  /// Keeps one draw ready, so that the next event never waits for it to be computed.
  class Ahead {
   public:
    explicit Ahead(const Law& law) : variates_(law) {}

    void restart(StreamAddress address) {
      variates_.restart(address);
      ready_ = variates_.next();
    }
    double next() { return std::exchange(ready_, variates_.next()); }

   private:
    double ready_ = 0;
    Variates variates_;
  };

  struct BreakdownDraws {
    Variates life;
    Variates repair;
  };

  const Spec& spec_;
  std::vector<Ahead> gaps_;
  std::vector<Ahead> services_;
  std::vector<std::optional<BreakdownDraws>> breakdowns_;
  std::vector<Stream> routes_;
};

}  // namespace relsim::queue
