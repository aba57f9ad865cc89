#include <memory>

#include "models/queue/solve/chain/passage_time.hpp"
#include "models/queue/solve/delay_system.hpp"
#include "models/queue/solve/formulas.hpp"

namespace relsim::queue {
namespace {

/// Ranks up to one's own do not see the rest, so their queue is that of a smaller M/M/c.
ExtendedRange preemptive_wait(const Station& station, std::size_t rank) {
  ExtendedRange before = 0;
  for (std::size_t other = 0; other < rank; ++other) before += station.traffic.by_rank[other];
  const auto queue_at = [&](ExtendedRange rate) {
    return DelaySystem(offered_load(station, rate), station.servers).queue_length();
  };
  const ExtendedRange own = station.traffic.by_rank[rank];
  if (own < 1e-7L * before) throw NoExact("this priority is too rare beside the more urgent ones");
  return (queue_at(before + own) - queue_at(before)) / own;
}

/// Cobham's formula.
ExtendedRange non_preemptive_wait(const Station& station, std::size_t rank) {
  const ExtendedRange offered = offered_load(station, station.traffic.total());
  const ExtendedRange delayed =
      station.load() < 1 ? DelaySystem(offered, station.servers).delay_probability() : 1;
  const ExtendedRange before = rank > 0 ? station.load_up_to(rank - 1) : 0;
  return delayed / (station.greatest_throughput() * (1 - before) * (1 - station.load_up_to(rank)));
}

/// Without preemption, an item that must wait finds a geometric number ahead of it. Each service
/// takes one away, and each more urgent arrival adds one.
PassageTime priority_wait(const Station& station, std::size_t rank, const Deadline& deadline) {
  const double services = station.greatest_throughput();
  const double passing = rank > 0 ? station.load_up_to(rank - 1) * services : 0;
  const double load = station.load_up_to(rank);
  const double last = std::ceil(-700 / std::log(load));
  if (!(load < 1 && last < 100'000)) throw NoExact("the load is too near to 1");
  const auto size = static_cast<StateIndex>(last) + 2;
  const DelaySystem system(offered_load(station, station.traffic.total()), station.servers);
  const Probability waits =
      station.load() < 1 ? probability_of(system.all_busy, system.no_wait) : Probability{1, 0};
  Chain ahead;
  ahead.add_state(std::vector<Transition>());
  Distribution initial{waits.no};
  for (StateIndex items = 1; items < size; ++items) {
    ahead.add_state({{items - 1, services}, {std::min(items + 1, size - 1), passing}});
    initial.push_back(waits.yes * (1 - load) * std::pow(load, items - 1));
  }
  std::vector<bool> ends(size);
  ends[0] = true;
  return {std::move(ahead), std::move(initial), ends, ends, Weights(size, 1), deadline};
}

Profile priority_profile(const Station& station, std::size_t rank, const Deadline& deadline) {
  if (station.order != Order::preemptive) {
    return {.wait = static_cast<double>(non_preemptive_wait(station, rank)),
            .wait_exceeds = [&station, rank, &deadline,
                             time = std::shared_ptr<PassageTime>()](double t) mutable {
              if (!time)
                time = std::make_shared<PassageTime>(priority_wait(station, rank, deadline));
              return time->exceeds(t);
            }};
  }
  Profile profile{.wait = static_cast<double>(preemptive_wait(station, rank))};
  if (rank > 0 && station.load_up_to(rank - 1) > 0) return profile;
  const DelaySystem alone(offered_load(station, station.traffic.by_rank[rank]), station.servers);
  profile.wait_exceeds = [alone, pace = station.greatest_throughput()](double t) {
    return alone.wait_exceeds(static_cast<ExtendedRange>(pace) * t);
  };
  return profile;
}

std::optional<Profile> markov_priorities_profile(const IsolatedStation& isolated) {
  const Station& station = isolated.station;
  if (!isolated.poisson || !isolated.poisson->by_source || !station.service.exponential_rate() ||
      !station.ranks_items()) {
    return std::nullopt;
  }
  Profile profile{.method = isolated.named("M/M/c with priorities")};
  profile.of_source = [&station, &spec = isolated.spec,
                       &deadline = isolated.deadline](std::size_t source) {
    const std::size_t rank = spec.sources[source].rank;
    return spec.overloaded(station, rank) ? Profile() : priority_profile(station, rank, deadline);
  };
  if (station.order == Order::preemptive || isolated.spec.overloaded(station)) return profile;
  profile.wait_exceeds = [&station, &deadline = isolated.deadline,
                          ranks = std::vector<Profile>()](double t) mutable {
    Probability tail{0, 0};
    ranks.resize(station.traffic.by_rank.size());
    for (std::size_t rank = 0; rank < ranks.size(); ++rank) {
      const double share = station.traffic.by_rank[rank] / station.traffic.total();
      if (share == 0) continue;
      if (!ranks[rank].wait_exceeds) ranks[rank] = priority_profile(station, rank, deadline);
      const Probability own = ranks[rank].wait_exceeds(t);
      tail = {tail.yes + share * own.yes, tail.no + share * own.no};
    }
    return tail;
  };
  return profile;
}

}  // namespace

constexpr StationFormula markov_priorities{
    {"Cobham's formula", any_service.with({Feature::several_servers})}, markov_priorities_profile};

}  // namespace relsim::queue
